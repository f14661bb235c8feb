/* The quick solver: whole cycles of the ordinary kind, one after another.
 *
 * An ordinary cycle has the switch on, the node rising, the diode conducting, then perhaps the node
 * ringing. The output stays above the supply and within its bounds, and the load stays on one
 * straight line. Each cycle is solved first and committed only if it proved ordinary; any other is
 * left to step.c.
 */
#include "boost.h"

/* The current is searched for a zero if a straight line says that it gets this near to one. */
#define NEARLY 1.25
/* A batch's first cycle may use only this much of a tangent's reach, so that the tangents close in
 * on a steady state. */
#define FIRST_SHARE (1.0 / 32)

/* What a circuit has beyond the ideal one. Each choice is compiled as a loop of its own. */
enum { NODE = 1, LUMPS = 2 };

/* For `swing_account`. */
typedef struct {
    double charge, heat, fall;
} Swung;

typedef struct {
    const Circuit *circuit;
    const Mode *on, *off, *dry;
    Form off_v_out_slope;
    Range allowed; /* for the output */
    double seconds_left, share;
    State x;
    bool conducts; /* the diode */
    Recovery recovery;
    Swing swing;
    double peak_from, to_peak; /* the latest pulse: its first current, and its length */
    int cycles, fired, continuous;
    Range v_out;
    double i_peak, closing_volts;
    Swung swung;
    Lumps lost;
} Batch;

typedef struct {
    State start; /* once the switch has closed */
    Trip on, rising, off, dry;
    Passage rise, ring;
    State arrived; /* as the diode takes over */
    double top;    /* of the ring */
    Recovery recovery;
    Lumps lost;
    bool runs_dry;
    double seconds;
    Range v_out;
    Range turns; /* the output's trough and crest, which unlike its extremes are smooth to table */
} Cycle;

Range boost_ordinary_outputs(const Boost *b)
{
    const Circuit *circuit = &b->circuit;
    Range allowed = {greater(b->v_out_bounds.low, circuit->load.holds.low),
                     lesser(b->v_out_bounds.high, circuit->load.holds.high)};
    allowed.low = greater(allowed.low, circuit->parts.v_supply - circuit->parts.v_diode);
    if (b->conducting & STRING)
        allowed.low = greater(allowed.low, circuit_knee(circuit));
    else if (boost_can_light(b))
        allowed.high = lesser(allowed.high, circuit_knee(circuit));
    return allowed;
}

HOT Batch batch_begin(Boost *b, double seconds)
{
    const Circuit *circuit = &b->circuit;
    const Mode *modes = &circuit->modes[b->conducting & STRING];
    Batch batch = {circuit, &modes[SWITCH], &modes[DIODE], modes, .x = b->x};

    batch.conducts = b->conducting & DIODE;
    batch.recovery = b->recovery;
    batch.swing = b->swing;
    batch.off_v_out_slope = form_slope(batch.off->v_out, &batch.off->slope);
    batch.seconds_left = seconds;
    batch.share = FIRST_SHARE;
    batch.peak_from = -INFINITY;
    batch.v_out = (Range){INFINITY, -INFINITY};
    batch.allowed = boost_ordinary_outputs(b);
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

/* Without the diode the output is the same form, whether the switch is on or off. */
HOT double idle_v_out(const Batch *batch, State x) { return output_side(0, batch->dry->v_out, x); }
HOT double top(const Batch *batch, State x)
{
    return idle_v_out(batch, x) + batch->circuit->parts.v_diode;
}

HOT bool is_allowed(const Batch *batch, const Cycle *cycle)
{
    return cycle->v_out.low > batch->allowed.low && cycle->v_out.high < batch->allowed.high &&
           cycle->seconds <= batch->seconds_left;
}

HOT void close_switch(int has, const Batch *batch, Cycle *cycle)
{
    *cycle = (Cycle){.start = batch->x};
    if (has & LUMPS && batch->conducts)
        cycle->start =
            handover_to_switch(&batch->circuit->parts, batch->recovery, batch->x, &cycle->lost);
}

/* From the switch opening until the diode conducts. */
HOT bool solve_rise(int has, Route *route, const Batch *batch, Cycle *cycle)
{
    State x = cycle->on.end;
    double v_top = top(batch, x);

    cycle->rise = (Passage){.i = x.i, .i_peak = x.i};
    cycle->arrived = x;
    if (has & NODE) {
        if (!tangent_swing(&route->rise, batch->circuit, true, (Causes){{x.i, v_top}}, batch->share,
                         &cycle->rise) ||
            !interval_travel(0, &route->rising, batch->dry, x, cycle->rise.seconds, &cycle->rising))
            return false;
        cycle->arrived = (State){cycle->rise.i, cycle->rising.end.v};
    }
    if (has & LUMPS) {
        Pulse pulse = {cycle->start.i, x.i, cycle->rise.charge};
        cycle->arrived.i =
            handover_to_diode(&batch->circuit->parts, pulse, cycle->rise.i, v_top, &cycle->lost);
        cycle->recovery = recovery_from(batch->circuit, cycle->arrived.i, v_top);
    }
    return cycle->arrived.i > 0;
}

/* From the diode letting go to the end of the cycle, `seconds` later. */
HOT bool solve_dry(int has, Route *route, const Batch *batch, double seconds, Cycle *cycle)
{
    State x = {0, cycle->off.end.v};
    if (!interval_travel(0, &route->dry, batch->dry, x, seconds, &cycle->dry))
        return false;
    if (has & NODE) {
        cycle->top = top(batch, x);
        Causes causes = {{cycle->recovery.i_release, cycle->top, seconds}};
        tangent_swing(&route->ring, batch->circuit, false, causes, batch->share, &cycle->ring);
        cycle->dry.end.i = cycle->ring.i;
    }
    return true;
}

/* From the diode taking over to the end of the cycle, `seconds` later. */
HOT bool solve_open(int has, Route *route, const Batch *batch, double seconds, Cycle *cycle)
{
    State x = cycle->arrived;
    double flowing = seconds, release = cycle->recovery.i_release;
    if (x.i + NEARLY * seconds * form_at(batch->off->slope.i, x) < release &&
        !probe_find(DIODE, &route->zero, batch->off, x, release, 0, &flowing))
        return false;
    cycle->runs_dry = flowing < seconds;
    if (!cycle->runs_dry)
        flowing = seconds;
    if (!interval_travel(DIODE, &route->off, batch->off, x, flowing, &cycle->off))
        return false;
    if (cycle->runs_dry) {
        if (!solve_dry(has, route, batch, seconds - flowing, cycle))
            return false;
    } else if (cycle->off.end.i > release) {
        cycle->dry = (Trip){.end = cycle->off.end};
    } else {
        return false;
    }
    /* Without the diode the output only falls. */
    Range ends = {idle_v_out(batch, cycle->dry.end), idle_v_out(batch, batch->x)};
    cycle->turns = (Range){idle_v_out(batch, x), crest(batch, &cycle->off, flowing)};
    cycle->v_out = range_union(cycle->turns, ends);
    return is_allowed(batch, cycle);
}

HOT void add_passage(Batch *batch, double i_before, const Passage *passage)
{
    batch->swung.charge += passage->charge;
    batch->swung.heat += passage->heat;
    batch->swung.fall += i_before * i_before - passage->i * passage->i;
}

HOT void pass(Batch *batch, const Cycle *cycle)
{
    batch->cycles++;
    batch->seconds_left -= cycle->seconds;
    batch->v_out = range_union(batch->v_out, cycle->turns);
    batch->x = cycle->dry.end;
}

HOT void commit_pulse(Route *route, Batch *batch, const Cycle *cycle)
{
    interval_commit(SWITCH, &route->on, &cycle->on);
    lumps_add(&batch->lost, cycle->lost);
    batch->fired++;
    batch->continuous += batch->conducts && batch->x.i > 0;
    batch->closing_volts +=
        batch->conducts ? top(batch, batch->x) : swing_volts(batch->circuit, &batch->swing);
}

HOT void commit(int has, Route *route, Batch *batch, const Cycle *cycle)
{
    commit_pulse(route, batch, cycle);
    interval_commit(DIODE, &route->off, &cycle->off);
    if (cycle->runs_dry)
        interval_commit(0, &route->dry, &cycle->dry);
    batch->swing.active = false;
    if (has & NODE) {
        interval_commit(0, &route->rising, &cycle->rising);
        add_passage(batch, cycle->on.end.i, &cycle->rise);
    }
    if (has & NODE && cycle->runs_dry) {
        add_passage(batch, cycle->recovery.i_release, &cycle->ring);
        batch->swing = route->ring.swing;
        batch->swing.v = cycle->ring.v;
        batch->swing.top = cycle->top;
    }
    batch->conducts = !cycle->runs_dry;
    batch->recovery = cycle->recovery;
    batch->share = 1;
    batch->i_peak = greater(batch->i_peak, cycle->rise.i_peak);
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

/* From the diode taking over. It is negative if the node took so much that the valley came first.
 */
HOT bool find_valley(Route *route, const Batch *batch, const Cycle *cycle, double i_valley,
                     double *seconds)
{
    if (cycle->arrived.i > i_valley)
        return probe_find(DIODE, &route->valley, batch->off, cycle->arrived, i_valley, 0, seconds);
    State x = cycle->on.end;
    Swing swing = swing_from_switch(batch->circuit, x.i, top(batch, x));
    Passage passage;
    swing_on(batch->circuit, &swing, x.i, INFINITY, i_valley, &passage);
    *seconds = passage.seconds - cycle->rise.seconds;
    return true;
}

/* The rest of a cycle whose pulse is too small to lift the node to the output. */
HOT bool barren_cycle(Boost *b, const Hysteretic *k, Batch *batch, Cycle *cycle)
{
    State x = cycle->on.end;
    Swing swing = swing_from_switch(batch->circuit, x.i, top(batch, x));
    Passage rise, ring;
    if (swing_on(batch->circuit, &swing, x.i, INFINITY, k->i_valley, &rise) != SWING_AT_LEVEL ||
        swing_on(batch->circuit, &swing, rise.i, k->delay, -INFINITY, &ring) != SWING_GOES_ON ||
        !interval_travel(0, &b->route.dry, batch->dry, x, rise.seconds + k->delay, &cycle->dry))
        return false;
    cycle->dry.end.i = ring.i;
    cycle->seconds = batch->to_peak + rise.seconds + 2 * k->delay;
    cycle->v_out = (Range){idle_v_out(batch, cycle->dry.end), idle_v_out(batch, batch->x)};
    cycle->turns = cycle->v_out;
    if (!is_allowed(batch, cycle))
        return false;
    commit_pulse(&b->route, batch, cycle);
    interval_commit(0, &b->route.dry, &cycle->dry);
    add_passage(batch, x.i, &rise);
    add_passage(batch, rise.i, &ring);
    batch->swing = swing;
    batch->conducts = false;
    batch->i_peak = greater(batch->i_peak, rise.i_peak);
    pass(batch, cycle);
    b->control.last_period = cycle->seconds;
    return true;
}

HOT bool hysteretic_cycle(int has, Boost *b, const Hysteretic *k, Batch *batch)
{
    Route *route = &b->route;
    Cycle cycle;
    double to_valley;

    close_switch(has, batch, &cycle);
    if (!find_peak(route, batch, k->i_peak) ||
        !interval_travel(SWITCH, &route->on, batch->on, cycle.start, batch->to_peak + k->delay,
                    &cycle.on))
        return false;
    if (!solve_rise(has, route, batch, &cycle))
        return has & NODE && barren_cycle(b, k, batch, &cycle);
    if (!find_valley(route, batch, &cycle, k->i_valley, &to_valley))
        return false;
    cycle.seconds = batch->to_peak + cycle.rise.seconds + to_valley + 2 * k->delay;
    if (!solve_open(has, route, batch, to_valley + k->delay, &cycle))
        return false;
    commit(has, route, batch, &cycle);
    b->control.last_period = cycle.seconds;
    return true;
}

/* False where the amplifier is at its limit for only a part of the cycle. */
HOT bool amplify(Boost *b, const Loop *loop, Range v_out, double v_out_integral)
{
    const Load *load = &b->circuit.load;
    double g_string = b->conducting & STRING ? load->g_string : 0;
    double least = loop_demand(loop, g_string * (v_out.high - load->v_knee));
    double most = loop_demand(loop, g_string * (v_out.low - load->v_knee));
    double current;

    if (least >= -loop->law.i_max && most <= loop->law.i_max)
        current = loop_demand(loop, g_string * (v_out_integral / loop->law.period - load->v_knee));
    else if (least >= loop->law.i_max || most <= -loop->law.i_max)
        current = copysign(loop->law.i_max, least);
    else
        return false;
    b->control.comp = loop_charged(loop, &loop->whole, b->control.comp, current);
    return true;
}

HOT bool skipped_cycle(int has, Boost *b, const Loop *loop, Batch *batch)
{
    Interval *interval = &b->route.skipped;
    Cycle cycle = {.seconds = loop->law.period};
    bool rings = has & NODE && batch->swing.active;

    if (batch->conducts || (batch->swing.active && (!rings || batch->swing.may_arrive)) ||
        !interval_travel(0, interval, batch->dry, batch->x, cycle.seconds, &cycle.dry))
        return false;
    cycle.v_out = (Range){idle_v_out(batch, cycle.dry.end), idle_v_out(batch, batch->x)};
    cycle.turns = cycle.v_out;
    if (!is_allowed(batch, &cycle) ||
        !amplify(b, loop, cycle.v_out, trip_v_out_integral(0, interval, batch->dry, &cycle.dry)))
        return false;
    if (rings) {
        Swing swing = batch->swing;
        Passage ring;
        swing_on(batch->circuit, &swing, batch->x.i, cycle.seconds, -INFINITY, &ring);
        add_passage(batch, batch->x.i, &ring);
        batch->swing = swing;
        batch->i_peak = greater(batch->i_peak, ring.i_peak);
        cycle.dry.end.i = ring.i;
    }
    interval_commit(0, interval, &cycle.dry);
    pass(batch, &cycle);
    return true;
}

HOT bool clocked_cycle(int has, Boost *b, const Loop *loop, Batch *batch)
{
    Route *route = &b->route;
    State x = batch->x;
    double level = loop_level(loop, b->control.comp, x), ramp = loop->ramp;
    if (loop_skips(loop, level, x))
        return skipped_cycle(has, b, loop, batch);

    /* A rising current bends down, so what its tangent does not reach, it does not either. */
    double slope = inductor_side(SWITCH, batch->on->slope.i, x), on = loop->longest;
    if (!(slope > 0) || (x.i + (slope + ramp) * on > level &&
                         !probe_find(SWITCH, &route->peak, batch->on, x, level, ramp, &on)))
        return false;
    on = clamp(on, loop->shortest, loop->longest);

    Cycle cycle;
    close_switch(has, batch, &cycle);
    cycle.seconds = loop->law.period;
    if (!interval_travel(SWITCH, &route->on, batch->on, cycle.start, on, &cycle.on) ||
        !solve_rise(has, route, batch, &cycle) ||
        !solve_open(has, route, batch, loop->law.period - on - cycle.rise.seconds, &cycle))
        return false;
    double v_out_integral = trip_v_out_integral(SWITCH, &route->on, batch->on, &cycle.on) +
                            trip_v_out_integral(DIODE, &route->off, batch->off, &cycle.off);
    if (has & NODE)
        v_out_integral += trip_v_out_integral(0, &route->rising, batch->dry, &cycle.rising);
    if (cycle.runs_dry)
        v_out_integral += trip_v_out_integral(0, &route->dry, batch->dry, &cycle.dry);
    if (!amplify(b, loop, cycle.v_out, v_out_integral))
        return false;
    commit(has, route, batch, &cycle);
    return true;
}

HOT void batch_account(Boost *b, const Batch *batch, Sums *sums)
{
    interval_account(&b->route.on, &b->circuit, batch->on, sums);
    interval_account(&b->route.rising, &b->circuit, batch->dry, sums);
    interval_account(&b->route.off, &b->circuit, batch->off, sums);
    interval_account(&b->route.dry, &b->circuit, batch->dry, sums);
    interval_account(&b->route.skipped, &b->circuit, batch->dry, sums);
    if (!sums)
        return;
    swing_account(&b->circuit, batch->swung.charge, batch->swung.heat, batch->swung.fall, sums);
    lumps_account(batch->lost, sums);
    sums->of[CYCLES] = batch->fired;
    sums->of[CONTINUOUS_CYCLES] = batch->continuous;
    sums->of[CLOSING_VOLTS] = batch->closing_volts;
    sums->v_out = batch->v_out;
    sums->i_peak = batch->i_peak;
}

HOT void batch_end(Boost *b, const Batch *batch, Sums *sums)
{
    batch_account(b, batch, sums);
    b->cycles_solved += batch->fired;
    b->x = batch->x;
    b->swing = batch->swing;
    b->recovery = batch->conducts ? batch->recovery : (Recovery){0};
    b->conducting = (b->conducting & STRING) | (batch->conducts ? DIODE : 0);
}

HOT int solve_batch(int has, Boost *b, double seconds, int most, Sums *sums)
{
    Batch batch = batch_begin(b, seconds);

    if (b->control.is_clocked)
        while (batch.cycles < most && clocked_cycle(has, b, &b->control.loop, &batch))
            ;
    else
        while (batch.cycles < most && hysteretic_cycle(has, b, &b->control.hysteretic, &batch))
            ;
    if (batch.cycles)
        batch_end(b, &batch, sums);
    return batch.cycles;
}

int boost_solve_cycles(Boost *b, double seconds, int most, Sums *sums)
{
    const Parts *p = &b->circuit.parts;
    if (!circuit_has_node(&b->circuit))
        return solve_batch(LUMPS, b, seconds, most, sums);
    if (p->core + p->t_opening + p->t_closing + p->t_recovery > 0)
        return solve_batch(NODE | LUMPS, b, seconds, most, sums);
    return solve_batch(NODE, b, seconds, most, sums);
}
