/* The quick solver: whole cycles of the ordinary kind, one after another.
 *
 * An ordinary cycle has the switch on, then the diode, then perhaps neither. The output stays above
 * the supply and within its bounds, and the string neither lights nor goes out. Each cycle is
 * solved first and committed only if it proved ordinary; any other is left to step.c.
 */
#include "boost.h"

/* The current is searched for a zero if a straight line says that it gets this near to one. */
#define NEARLY 1.25

typedef struct {
    const Mode *on, *off, *dry;
    Form off_v_out_slope;
    Range allowed; /* for the output */
    double seconds_left;
    State x;
    int cycles, fired, continuous;
    Range v_out;
    double i_peak;
} Batch;

typedef struct {
    Trip on, off, dry;
    bool runs_dry;
    double seconds;
    Range v_out;
} Cycle;

static Batch batch_begin(Boost *b, double seconds)
{
    const Parts *p = &b->circuit.parts;
    int string = b->conducting & STRING;
    const Mode *modes = &b->circuit.modes[string];
    Batch batch = {.on = &modes[SWITCH], .off = &modes[DIODE], .dry = modes, .x = b->x};

    batch.off_v_out_slope = form_slope(batch.off->v_out, &batch.off->slope);
    batch.seconds_left = seconds;
    batch.v_out = (Range){INFINITY, -INFINITY};
    batch.allowed = b->v_out_bounds;
    batch.allowed.low = greater(batch.allowed.low, p->v_supply - p->v_diode);
    if (string)
        batch.allowed.low = greater(batch.allowed.low, p->v_knee);
    else if (boost_can_light(b))
        batch.allowed.high = lesser(batch.allowed.high, p->v_knee);
    if (b->route.string != string)
        b->route = (Route){.string = string};
    return batch;
}

/* The output's crest while the diode conducts, from the cubic through both ends and slopes. */
static inline double crest(const Batch *batch, const Trip *off, double seconds)
{
    double first = form_at(batch->off->v_out, off->start);
    double rise = form_at(batch->off->v_out, off->end) - first;
    double up = seconds * form_at(batch->off_v_out_slope, off->start);
    double down = seconds * form_at(batch->off_v_out_slope, off->end);
    if (up <= 0 || down >= 0)
        return first + greater(rise, 0);
    double s = up / (up - down);
    return first + s * (up + s * (3 * rise - 2 * up - down + s * (up + down - 2 * rise)));
}

static inline bool is_allowed(const Batch *batch, const Cycle *cycle)
{
    return cycle->v_out.low > batch->allowed.low && cycle->v_out.high < batch->allowed.high &&
           cycle->seconds <= batch->seconds_left;
}

/* From the switch opening to the end of the cycle, `seconds` later. */
static inline bool solve_open(Route *route, const Batch *batch, double seconds, Cycle *cycle)
{
    State x = cycle->on.end;
    double flowing = seconds;
    if (x.i + NEARLY * seconds * form_at(batch->off->slope.i, x) < 0 &&
        !probe_find(&route->zero, batch->off, x, 0, 0, &flowing))
        return false;
    cycle->runs_dry = flowing < seconds;
    if (!cycle->runs_dry)
        flowing = seconds;
    if (!leg_travel(&route->off, batch->off, x, flowing, &cycle->off))
        return false;
    if (cycle->runs_dry) {
        State dry = {0, cycle->off.end.v};
        if (!leg_travel(&route->dry, batch->dry, dry, seconds - flowing, &cycle->dry))
            return false;
    } else if (cycle->off.end.i > 0) {
        cycle->dry = (Trip){.end = cycle->off.end};
    } else {
        return false;
    }
    /* Without the diode the output only falls, and it is the same form with the switch on or off. */
    Form v_out = batch->on->v_out;
    cycle->v_out.low = lesser(form_at(v_out, x), form_at(v_out, cycle->dry.end));
    cycle->v_out.high = greater(form_at(v_out, batch->x), crest(batch, &cycle->off, flowing));
    return is_allowed(batch, cycle);
}

static inline void pass(Batch *batch, const Cycle *cycle)
{
    batch->cycles++;
    batch->seconds_left -= cycle->seconds;
    batch->v_out = range_union(batch->v_out, cycle->v_out);
    batch->x = (State){cycle->runs_dry ? 0 : cycle->dry.end.i, cycle->dry.end.v};
}

static inline void commit(Route *route, Batch *batch, const Cycle *cycle)
{
    leg_commit(&route->on, &cycle->on);
    leg_commit(&route->off, &cycle->off);
    if (cycle->runs_dry)
        leg_commit(&route->dry, &cycle->dry);
    batch->fired++;
    batch->continuous += batch->x.i > 0;
    batch->i_peak = greater(batch->i_peak, cycle->on.end.i);
    pass(batch, cycle);
}

static inline bool hysteretic_cycle(Boost *b, const Hysteretic *k, Batch *batch)
{
    Route *route = &b->route;
    Cycle cycle;
    double to_peak, to_valley;

    if (!(batch->x.i < k->i_peak) ||
        !probe_find(&route->peak, batch->on, batch->x, k->i_peak, 0, &to_peak) ||
        !leg_travel(&route->on, batch->on, batch->x, to_peak + k->delay, &cycle.on) ||
        !probe_find(&route->valley, batch->off, cycle.on.end, k->i_valley, 0, &to_valley))
        return false;
    cycle.seconds = to_peak + to_valley + 2 * k->delay;
    if (!solve_open(route, batch, to_valley + k->delay, &cycle))
        return false;
    commit(route, batch, &cycle);
    b->control.last_period = cycle.seconds;
    return true;
}

/* False where the amplifier is at its limit for only a part of the cycle. */
static inline bool amplify(Boost *b, const Clocked *k, Range v_out, double v_out_integral)
{
    const Parts *p = &b->circuit.parts;
    double g_string = b->conducting & STRING ? p->g_string : 0;
    double least = clocked_demand(k, g_string * (v_out.high - p->v_knee));
    double most = clocked_demand(k, g_string * (v_out.low - p->v_knee));
    double current;

    if (least >= -k->i_max && most <= k->i_max)
        current = clocked_demand(k, g_string * (v_out_integral * (1 / k->period) - p->v_knee));
    else if (least >= k->i_max || most <= -k->i_max)
        current = copysign(k->i_max, least);
    else
        return false;
    b->control.comp = clocked_charge(k, b->control.comp, current * k->period, k->period);
    return true;
}

static bool skipped_cycle(Boost *b, const Clocked *k, Batch *batch)
{
    Leg *leg = &b->route.skipped;
    Cycle cycle = {.seconds = k->period, .runs_dry = true};

    if (batch->x.i != 0 || !leg_travel(leg, batch->dry, batch->x, k->period, &cycle.dry))
        return false;
    Form v_out = batch->dry->v_out;
    cycle.v_out = (Range){form_at(v_out, cycle.dry.end), form_at(v_out, batch->x)};
    if (!is_allowed(batch, &cycle) ||
        !amplify(b, k, cycle.v_out, trip_v_out_integral(leg, batch->dry, &cycle.dry)))
        return false;
    leg_commit(leg, &cycle.dry);
    pass(batch, &cycle);
    return true;
}

static inline bool clocked_cycle(Boost *b, const Clocked *k, Form mid_pulse, Batch *batch)
{
    Route *route = &b->route;
    State x = batch->x;
    double level = clocked_level(k, b->control.comp, form_at(mid_pulse, x)), ramp = clocked_ramp(k);
    if (clocked_skips(k, &b->circuit.parts, level, x.i))
        return skipped_cycle(b, k, batch);

    /* A rising current bends down, so what its tangent does not reach, it does not either. */
    double slope = form_at(batch->on->slope.i, x), on = clocked_longest(k);
    if (!(slope > 0) || (x.i + (slope + ramp) * on > level &&
                         !probe_find(&route->peak, batch->on, x, level, ramp, &on)))
        return false;
    on = clamp(on, clocked_shortest(k), clocked_longest(k));

    Cycle cycle;
    cycle.seconds = k->period;
    if (!leg_travel(&route->on, batch->on, x, on, &cycle.on) ||
        !solve_open(route, batch, k->period - on, &cycle))
        return false;
    double v_out_integral = trip_v_out_integral(&route->on, batch->on, &cycle.on) +
                            trip_v_out_integral(&route->off, batch->off, &cycle.off);
    if (cycle.runs_dry)
        v_out_integral += trip_v_out_integral(&route->dry, batch->dry, &cycle.dry);
    if (!amplify(b, k, cycle.v_out, v_out_integral))
        return false;
    commit(route, batch, &cycle);
    return true;
}

static void batch_end(Boost *b, const Batch *batch, Sums *sums)
{
    leg_account(&b->route.on, &b->circuit, batch->on, sums);
    leg_account(&b->route.off, &b->circuit, batch->off, sums);
    leg_account(&b->route.dry, &b->circuit, batch->dry, sums);
    leg_account(&b->route.skipped, &b->circuit, batch->dry, sums);
    sums->of[CYCLES] = batch->fired;
    sums->of[CONTINUOUS_CYCLES] = batch->continuous;
    sums->v_out = batch->v_out;
    sums->led = circuit_string_range(&b->circuit, b->conducting, batch->v_out);
    sums->i_peak = batch->i_peak;
    b->cycles_solved += batch->fired;
    b->x = batch->x;
    b->conducting = (b->conducting & STRING) | (b->x.i > 0 ? DIODE : 0);
}

int boost_cycles(Boost *b, double seconds, int most, Sums *sums)
{
    Batch batch = batch_begin(b, seconds);

    /* The law is copied so that the compiler may work out its constants once, before the loop. */
    if (b->control.is_clocked) {
        const Clocked law = b->control.clocked;
        Form mid_pulse = clocked_mid_pulse(&law, &b->circuit);
        while (batch.cycles < most && clocked_cycle(b, &law, mid_pulse, &batch))
            ;
    } else {
        const Hysteretic law = b->control.hysteretic;
        while (batch.cycles < most && hysteretic_cycle(b, &law, &batch))
            ;
    }
    if (batch.cycles)
        batch_end(b, &batch, sums);
    return batch.cycles;
}
