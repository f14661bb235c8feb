/* The converter's main loop: solves, skips, crosses the gate's edges and takes samples. */
#include "converter.h"

#define CYCLES_PER_LAP 32
#define STEP_WORK 8 /* a step takes about as long as this many ordinary cycles */
#define NO_SPAN 1e-15

static void sample_alarms(Converter *c, double i_inductor, double i_string)
{
    alarm_sample(&c->inductor_alarm, i_inductor, c->limits.i_inductor, c->limits.hold_off);
    alarm_sample(&c->string_alarm, i_string, c->limits.i_string, c->limits.hold_off);
}

static void sample_lap(Converter *c, const Sums *lap)
{
    double seconds = lap->of[SECONDS], lit = lap->of[LIT_SECONDS], charge = lap->of[LED_CHARGE];
    sample_alarms(c, lap->i_peak, lit > 0 ? charge / lit : 0);
    /* An inrush is over within one cycle, so a peak in two laps running need last no longer. */
    if (c->inductor_alarm.samples == 2)
        c->inductor_alarm.seconds_left = 0;
    if (seconds > 0)
        settling_sample(&c->settling, c->since_change - seconds / 2, charge / seconds);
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

/* Time that has passed between two edges of the gate. */
static void record(Converter *c, const Sums *sums, Sums *total)
{
    sums_add(total, sums);
    if (converter_is_dimmed(c))
        sums_add(&c->dimming.lap, sums);
    c->to_edge -= sums->of[SECONDS];
}

static void end_lap(Converter *c)
{
    if (!converter_is_dimmed(c))
        sample_lap(c, &c->switching.lap);
    orbit_end_lap(&c->switching, &c->boost);
    c->lap_cycles = 0;
}

static void cross_edge(Converter *c)
{
    c->active = !c->active;
    c->to_edge += (c->active ? c->gate.duty : 1 - c->gate.duty) * c->gate.period;
    converter_follow_gate(c);
    if (!c->active)
        return;
    /* The mean of a part of a period says nothing. */
    if (c->dimming.lap.of[SECONDS] > 0.999 * c->gate.period)
        sample_lap(c, &c->dimming.lap);
    orbit_end_lap(&c->dimming, &c->boost);
}

/* Returns the seconds skipped: whole dimming periods if possible, or else whole laps of cycles. */
static double skip(Converter *c, double seconds, Sums *total)
{
    Sums sums;
    double laps;
    if (!c->may_skip || c->inductor_alarm.samples || c->string_alarm.samples)
        return 0;
    if ((laps = orbit_skip(&c->dimming, &c->boost, seconds, &sums)) > 0) {
        sums_add(total, &sums);
        return laps * c->gate.period;
    }
    if (orbit_skip(&c->switching, &c->boost, lesser(seconds, c->to_edge), &sums) > 0) {
        record(c, &sums, total);
        return sums.of[SECONDS];
    }
    return 0;
}

static double longest_step(const Converter *c)
{
    if (converter_is_direct_current(c))
        return lesser(alarm_wait(&c->inductor_alarm), alarm_wait(&c->string_alarm));
    return converter_is_dimmed(c) ? INFINITY : STALL;
}

/* Solve some cycles, or else one step. */
static Stop solve(Converter *c, double seconds, long *work, Sums *sums)
{
    Boost *b = &c->boost;
    Bounds bounds = IN_BOUNDS;
    int cycles = 0, most = CYCLES_PER_LAP - c->lap_cycles;

    sums_clear(sums);
    if (b->control.phase == DUE && *work >= most)
        cycles = boost_cycles(b, seconds, most, sums);
    *work -= cycles;
    if (!cycles) {
        bounds = boost_step(b, lesser(seconds, longest_step(c)), sums);
        cycles = b->control.phase == DUE;
        *work -= STEP_WORK;
    }
    c->lap_cycles += cycles;
    sums->of[ACTIVE_SECONDS] = c->active ? sums->of[SECONDS] : 0;
    sums->of[LIT_SECONDS] = b->string_connected ? sums->of[SECONDS] : 0;
    return bounds == ABOVE_BOUNDS ? OUTPUT_HIGH : bounds == BELOW_BOUNDS ? OUTPUT_LOW : FINISHED;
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
        if (converter_is_direct_current(c))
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
            stop = solve(c, lesser(left, c->to_edge), &work, &sums);
            sums_add(&c->switching.lap, &sums);
            record(c, &sums, total);
            pass_time(c, sums.of[SECONDS]);
            done += sums.of[SECONDS];
        }
    }
    *seconds = greater(0, *seconds - done);
    return stop;
}
