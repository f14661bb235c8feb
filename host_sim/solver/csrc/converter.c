#include "converter.h"

#define CYCLES_PER_LAP 32
#define STALL 2e-3 /* a cycle this long is watched like a steady current */
#define STEP_WORK 8 /* a step takes about as long as this many ordinary cycles */
#define NO_SPAN 1e-15
#define SETTLED_WITHIN 0.02
#define SETTLED_FOR 1.25 /* times the settling time, unless the steady state has been found */

static bool is_dimmed(const Converter *c) { return c->gate.enabled && c->gate.period > 0; }

static bool is_direct_current(const Converter *c)
{
    const Control *control = &c->boost.control;
    return !is_dimmed(c) && (control->phase == STOPPED || control->age >= STALL);
}

static void restart_laps(Converter *c)
{
    orbit_reset(&c->switching);
    c->lap_cycles = 0;
}

static void apply_gate(Converter *c)
{
    c->boost.string_connected = c->active || c->gate.always_connected;
    control_enable(&c->boost.control, c->active, c->boost.x);
    boost_reconnect(&c->boost);
    restart_laps(c);
}

static void changed(Converter *c)
{
    apply_gate(c);
    orbit_reset(&c->dimming);
    settling_reset(&c->settling);
    c->since_change = 0;
}

void converter_init(Converter *c, bool is_clocked, bool may_skip)
{
    *c = (Converter){.may_skip = may_skip, .to_edge = INFINITY};
    c->boost.control = (Control){.is_clocked = is_clocked, .timer = INFINITY};
    converter_set_limits(c, &(Limits){-INFINITY, INFINITY, INFINITY, INFINITY, 0});
}

void converter_set_parts(Converter *c, const Parts *parts)
{
    circuit_init(&c->boost.circuit, parts);
    c->boost.route = (Route){0};
    changed(c);
}

void converter_set_hysteretic(Converter *c, const Hysteretic *law)
{
    c->boost.control.hysteretic = *law;
    changed(c);
}

void converter_set_clocked(Converter *c, const Clocked *law)
{
    c->boost.control.clocked = *law;
    changed(c);
}

void converter_set_gate(Converter *c, const Gate *gate)
{
    c->gate = *gate;
    c->active = gate->enabled && (!is_dimmed(c) || gate->phase < gate->duty);
    c->to_edge = is_dimmed(c) ? ((c->active ? gate->duty : 1) - gate->phase) * gate->period : INFINITY;
    changed(c);
}

void converter_set_limits(Converter *c, const Limits *limits)
{
    /* A limit may lie inside the known period, which would then be skipped unseen. */
    if (limits->v_out_low > c->limits.v_out_low || limits->v_out_high < c->limits.v_out_high ||
        limits->i_inductor < c->limits.i_inductor || limits->i_string < c->limits.i_string) {
        restart_laps(c);
        orbit_reset(&c->dimming);
    }
    if (limits->i_inductor != c->limits.i_inductor)
        c->inductor_alarm.samples = 0;
    if (limits->i_string != c->limits.i_string)
        c->string_alarm.samples = 0;
    c->limits = *limits;
    c->boost.v_out_bounds = (Range){limits->v_out_low, limits->v_out_high};
}

void converter_rest(Converter *c)
{
    Boost *b = &c->boost;
    control_enable(&b->control, false, b->x);
    b->conducting = circuit_at_rest(&b->circuit, c->gate.always_connected, &b->x);
    changed(c);
}

void converter_discharge_comp(Converter *c)
{
    c->boost.control.comp = (Comp){0, 0};
    c->boost.control.comp_charge = 0;
    changed(c);
}

static void alarm_sample(Alarm *alarm, double value, double limit, double patience)
{
    if (!(value > limit)) {
        alarm->samples = 0;
        return;
    }
    if (alarm->samples == 0)
        alarm->seconds_left = patience;
    alarm->samples += alarm->samples < 2;
    alarm->value = value;
}

static bool alarm_rings(const Alarm *alarm) { return alarm->samples == 2 && alarm->seconds_left <= 0; }

static double alarm_wait(const Alarm *alarm)
{
    return alarm->samples && alarm->seconds_left > 0 ? alarm->seconds_left : INFINITY;
}

static void sample_alarms(Converter *c, double i_inductor, double i_string)
{
    alarm_sample(&c->inductor_alarm, i_inductor, c->limits.i_inductor, c->limits.patience);
    alarm_sample(&c->string_alarm, i_string, c->limits.i_string, c->limits.patience);
}

static void sample_lap(Converter *c, const Sums *lap)
{
    const double *of = lap->of;
    sample_alarms(c, lap->i_peak, of[LIT_SECONDS] > 0 ? of[LED_CHARGE] / of[LIT_SECONDS] : 0);
    /* An inrush is over within one cycle, so a peak in two laps running needs no more patience. */
    if (c->inductor_alarm.samples == 2)
        c->inductor_alarm.seconds_left = 0;
    if (of[SECONDS] > 0)
        settling_sample(&c->settling, c->since_change - of[SECONDS] / 2, of[LED_CHARGE] / of[SECONDS]);
}

static void sample_now(Converter *c)
{
    double i_string = boost_string_current(&c->boost);
    sample_alarms(c, c->boost.x.i, i_string);
    settling_sample(&c->settling, c->since_change, i_string);
}

static void pass_time(Converter *c, double seconds)
{
    c->since_change += seconds;
    c->inductor_alarm.seconds_left -= seconds;
    c->string_alarm.seconds_left -= seconds;
}

static void end_lap(Converter *c)
{
    if (!is_dimmed(c))
        sample_lap(c, &c->switching.lap);
    orbit_end_lap(&c->switching, &c->boost);
    c->lap_cycles = 0;
}

static void cross_edge(Converter *c)
{
    c->active = !c->active;
    c->to_edge += (c->active ? c->gate.duty : 1 - c->gate.duty) * c->gate.period;
    if (c->active) {
        /* The first lap is only a part of a period, and its mean says nothing. */
        if (c->dimming.laps > 0)
            sample_lap(c, &c->dimming.lap);
        orbit_end_lap(&c->dimming, &c->boost);
    }
    apply_gate(c);
}

/* How many whole periods may be skipped. Whatever the phase, the state after them is the same. */
static double periods_within(const Converter *c, const Orbit *orbit, double seconds)
{
    if (!c->may_skip || !orbit->period_laps || seconds < orbit->period.of[SECONDS] ||
        c->inductor_alarm.samples || c->string_alarm.samples)
        return 0;
    return floor(seconds / orbit->period.of[SECONDS]);
}

/* Returns the seconds skipped. */
static double skip(Converter *c, double seconds, Sums *total)
{
    double periods = periods_within(c, &c->dimming, seconds);
    if (periods > 0) {
        sums_add(total, periods, &c->dimming.period);
        return periods * (double)c->dimming.period_laps * c->gate.period;
    }
    periods = periods_within(c, &c->switching, lesser(seconds, c->to_edge));
    if (periods == 0)
        return 0;
    sums_add(total, periods, &c->switching.period);
    sums_add(&c->dimming.lap, periods, &c->switching.period);
    c->to_edge -= periods * c->switching.period.of[SECONDS];
    return periods * c->switching.period.of[SECONDS];
}

/* Solve some cycles, or else one step. */
static Bounds solve(Converter *c, double seconds, long *work, Sums *sums)
{
    Boost *b = &c->boost;
    Bounds bounds = IN_BOUNDS;
    int cycles = 0, most = CYCLES_PER_LAP - c->lap_cycles;

    seconds = lesser(seconds, c->to_edge);
    if (b->control.phase == DUE && *work >= most)
        cycles = boost_cycles(b, seconds, most, sums);
    *work -= cycles;
    if (!cycles) {
        if (is_direct_current(c))
            seconds = lesser(seconds, lesser(alarm_wait(&c->inductor_alarm), alarm_wait(&c->string_alarm)));
        else if (!is_dimmed(c))
            seconds = lesser(seconds, STALL);
        bounds = boost_step(b, seconds, sums);
        cycles = b->control.phase == DUE;
        *work -= STEP_WORK;
    }
    c->lap_cycles += cycles;
    sums->of[ACTIVE_SECONDS] = c->active ? sums->of[SECONDS] : 0;
    sums->of[LIT_SECONDS] = b->string_connected ? sums->of[SECONDS] : 0;
    return bounds;
}

Stop converter_run(Converter *c, double *seconds, long work, Sums *total)
{
    /* Counted up from zero, the shortest steps are not lost beside a span of days. */
    double done = 0;
    Stop stop = FINISHED;

    sums_clear(total);
    while (stop == FINISHED) {
        if (c->lap_cycles >= CYCLES_PER_LAP)
            end_lap(c);
        if (is_direct_current(c))
            sample_now(c);
        double left = *seconds - done, skipped;

        if (alarm_rings(&c->inductor_alarm)) {
            stop = INDUCTOR_CURRENT;
        } else if (alarm_rings(&c->string_alarm)) {
            stop = STRING_CURRENT;
        } else if (left <= NO_SPAN * *seconds) {
            done = *seconds;
            break;
        } else if (work <= 0) {
            stop = PAUSED;
        } else if (c->to_edge <= 0) {
            cross_edge(c);
            work--;
        } else if ((skipped = skip(c, left, total)) > 0) {
            pass_time(c, skipped);
            *seconds = left - skipped;
            done = 0;
            work--;
        } else {
            Sums sums;
            sums_clear(&sums);
            Bounds bounds = solve(c, left, &work, &sums);
            sums_add(total, 1, &sums);
            sums_add(&c->switching.lap, 1, &sums);
            if (is_dimmed(c))
                sums_add(&c->dimming.lap, 1, &sums);
            pass_time(c, sums.of[SECONDS]);
            c->to_edge -= sums.of[SECONDS];
            done += sums.of[SECONDS];
            stop = bounds == ABOVE_BOUNDS ? OUTPUT_HIGH : bounds == BELOW_BOUNDS ? OUTPUT_LOW : FINISHED;
        }
    }
    *seconds = greater(0, *seconds - done);
    return stop;
}

bool converter_settling_time(const Converter *c, double *seconds)
{
    const Settling *s = &c->settling;
    const Orbit *orbit = is_dimmed(c) ? &c->dimming : &c->switching;
    bool periodic = orbit->period_laps > 0 && !is_direct_current(c);
    bool steady = periodic || (is_direct_current(c) && c->boost.at_rest);
    double final = periodic ? orbit->period.of[LED_CHARGE] / orbit->period.of[SECONDS] : s->latest;

    if (!steady && (s->count < 2 || (c->gate.enabled && final == 0)))
        return false;
    /* A light that goes out has settled when 2 % of it is left. */
    double margin = SETTLED_WITHIN * (c->gate.enabled && final > 0 ? final : settling_highest(s));
    if (!settling_entry(s, (Range){final - margin, final + margin}, seconds))
        return false;
    return steady || c->since_change >= SETTLED_FOR * *seconds;
}
