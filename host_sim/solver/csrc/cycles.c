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
    double peak_from, to_peak; /* the latest pulse: its first current, and its length */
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

HOT Batch batch_begin(Boost *b, double seconds)
{
    const Parts *p = &b->circuit.parts;
    int string = b->conducting & STRING;
    const Mode *modes = &b->circuit.modes[string];
    Batch batch = {.on = &modes[SWITCH], .off = &modes[DIODE], .dry = modes, .x = b->x};

    batch.off_v_out_slope = form_slope(batch.off->v_out, &batch.off->slope);
    batch.seconds_left = seconds;
    batch.peak_from = -1;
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
HOT double crest(const Batch *batch, const Trip *off, double seconds)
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

HOT bool is_allowed(const Batch *batch, const Cycle *cycle)
{
    return cycle->v_out.low > batch->allowed.low && cycle->v_out.high < batch->allowed.high &&
           cycle->seconds <= batch->seconds_left;
}

/* From the switch opening to the end of the cycle, `seconds` later. */
HOT bool solve_open(Route *route, const Batch *batch, double seconds, Cycle *cycle)
{
    State x = cycle->on.end;
    double flowing = seconds;
    if (x.i + NEARLY * seconds * form_at(batch->off->slope.i, x) < 0 &&
        !probe_find(DIODE, &route->zero, batch->off, x, 0, 0, &flowing))
        return false;
    cycle->runs_dry = flowing < seconds;
    if (!cycle->runs_dry)
        flowing = seconds;
    if (!leg_travel(DIODE, &route->off, batch->off, x, flowing, &cycle->off))
        return false;
    if (cycle->runs_dry) {
        State dry = {0, cycle->off.end.v};
        if (!leg_travel(0, &route->dry, batch->dry, dry, seconds - flowing, &cycle->dry))
            return false;
    } else if (cycle->off.end.i > 0) {
        cycle->dry = (Trip){.end = cycle->off.end};
    } else {
        return false;
    }
    /* Without the diode the output only falls, and it is the same form with the switch on or off.
     */
    Form v_out = batch->on->v_out;
    cycle->v_out.low = lesser(output_side(0, v_out, x), output_side(0, v_out, cycle->dry.end));
    cycle->v_out.high =
        greater(output_side(0, v_out, batch->x), crest(batch, &cycle->off, flowing));
    return is_allowed(batch, cycle);
}

HOT void pass(Batch *batch, const Cycle *cycle)
{
    batch->cycles++;
    batch->seconds_left -= cycle->seconds;
    batch->v_out = range_union(batch->v_out, cycle->v_out);
    batch->x = cycle->dry.end;
}

HOT void commit(Route *route, Batch *batch, const Cycle *cycle)
{
    leg_commit(SWITCH, &route->on, &cycle->on);
    leg_commit(DIODE, &route->off, &cycle->off);
    if (cycle->runs_dry)
        leg_commit(0, &route->dry, &cycle->dry);
    batch->fired++;
    batch->continuous += batch->x.i > 0;
    batch->i_peak = greater(batch->i_peak, cycle->on.end.i);
    pass(batch, cycle);
}

/* The pulse depends on the current alone, so all pulses that start from none are equally long. */
HOT bool find_peak(Route *route, Batch *batch, double i_peak)
{
    State x = batch->x;
    if (x.i == batch->peak_from)
        return true;
    batch->peak_from = x.i;
    return x.i < i_peak &&
           probe_find(SWITCH, &route->peak, batch->on, x, i_peak, 0, &batch->to_peak);
}

HOT bool hysteretic_cycle(Boost *b, const Hysteretic *k, Batch *batch)
{
    Route *route = &b->route;
    Cycle cycle;
    double to_valley;

    if (!find_peak(route, batch, k->i_peak) ||
        !leg_travel(SWITCH, &route->on, batch->on, batch->x, batch->to_peak + k->delay,
                    &cycle.on) ||
        !probe_find(DIODE, &route->valley, batch->off, cycle.on.end, k->i_valley, 0, &to_valley))
        return false;
    cycle.seconds = batch->to_peak + to_valley + 2 * k->delay;
    if (!solve_open(route, batch, to_valley + k->delay, &cycle))
        return false;
    commit(route, batch, &cycle);
    b->control.last_period = cycle.seconds;
    return true;
}

/* False where the amplifier is at its limit for only a part of the cycle. */
HOT bool amplify(Boost *b, const Loop *loop, Range v_out, double v_out_integral)
{
    const Parts *p = &b->circuit.parts;
    double g_string = b->conducting & STRING ? p->g_string : 0;
    double least = loop_demand(loop, g_string * (v_out.high - p->v_knee));
    double most = loop_demand(loop, g_string * (v_out.low - p->v_knee));
    double current;

    if (least >= -loop->law.i_max && most <= loop->law.i_max)
        current = loop_demand(loop, g_string * (v_out_integral / loop->law.period - p->v_knee));
    else if (least >= loop->law.i_max || most <= -loop->law.i_max)
        current = copysign(loop->law.i_max, least);
    else
        return false;
    b->control.comp = loop_charged(loop, &loop->whole, b->control.comp, current);
    return true;
}

HOT bool skipped_cycle(Boost *b, const Loop *loop, Batch *batch)
{
    Leg *leg = &b->route.skipped;
    Cycle cycle = {.seconds = loop->law.period};

    if (batch->x.i != 0 || !leg_travel(0, leg, batch->dry, batch->x, loop->law.period, &cycle.dry))
        return false;
    Form v_out = batch->dry->v_out;
    cycle.v_out = (Range){output_side(0, v_out, cycle.dry.end), output_side(0, v_out, batch->x)};
    if (!is_allowed(batch, &cycle) ||
        !amplify(b, loop, cycle.v_out, trip_v_out_integral(0, leg, batch->dry, &cycle.dry)))
        return false;
    leg_commit(0, leg, &cycle.dry);
    pass(batch, &cycle);
    return true;
}

HOT bool clocked_cycle(Boost *b, const Loop *loop, Batch *batch)
{
    Route *route = &b->route;
    State x = batch->x;
    double level = loop_level(loop, b->control.comp, x), ramp = loop->ramp;
    if (loop_skips(loop, level, x))
        return skipped_cycle(b, loop, batch);

    /* A rising current bends down, so what its tangent does not reach, it does not either. */
    double slope = inductor_side(SWITCH, batch->on->slope.i, x), on = loop->longest;
    if (!(slope > 0) || (x.i + (slope + ramp) * on > level &&
                         !probe_find(SWITCH, &route->peak, batch->on, x, level, ramp, &on)))
        return false;
    on = clamp(on, loop->shortest, loop->longest);

    Cycle cycle;
    cycle.seconds = loop->law.period;
    if (!leg_travel(SWITCH, &route->on, batch->on, x, on, &cycle.on) ||
        !solve_open(route, batch, loop->law.period - on, &cycle))
        return false;
    double v_out_integral = trip_v_out_integral(SWITCH, &route->on, batch->on, &cycle.on) +
                            trip_v_out_integral(DIODE, &route->off, batch->off, &cycle.off);
    if (cycle.runs_dry)
        v_out_integral += trip_v_out_integral(0, &route->dry, batch->dry, &cycle.dry);
    if (!amplify(b, loop, cycle.v_out, v_out_integral))
        return false;
    commit(route, batch, &cycle);
    return true;
}

HOT void batch_end(Boost *b, const Batch *batch, Sums *sums)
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

    if (b->control.is_clocked)
        while (batch.cycles < most && clocked_cycle(b, &b->control.loop, &batch))
            ;
    else
        while (batch.cycles < most && hysteretic_cycle(b, &b->control.hysteretic, &batch))
            ;
    if (batch.cycles)
        batch_end(b, &batch, sums);
    return batch.cycles;
}
