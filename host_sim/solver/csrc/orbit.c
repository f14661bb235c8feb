#include "orbit.h"

#define TOLERANCE 1e-6
/* Cycle skipping and subharmonics never repeat exactly, so a long run of laps is given more. */
#define LAPS_PER_TOLERANCE 8
#define MOST_TOLERANCES 100
/* The anchor moves on when it holds this part of all laps, and so leaves the start-up behind. */
#define ANCHOR_SHARE 8

void orbit_reset(Orbit *orbit)
{
    sums_clear(&orbit->lap);
    orbit->laps = orbit->period_laps = 0;
    drift_reset(&orbit->drift);
}

static void drop_anchor(Orbit *orbit, const Boost *b)
{
    orbit->anchor = (Snapshot){b->x, b->control.comp};
    orbit->laps_since_anchor = 0;
    sums_clear(&orbit->since_anchor);
}

/* Each store's change is compared with what went through it. Unlike a change of voltage per
 * cycle, that tells a steady state from a slow drift whatever the time constants are. */
static bool has_closed(const Orbit *orbit, const Boost *b)
{
    const Parts *p = &b->circuit.parts;
    const Snapshot *was = &orbit->anchor;
    const double *of = orbit->since_anchor.of;
    double tolerances = (double)orbit->laps_since_anchor / LAPS_PER_TOLERANCE;
    double tolerance = TOLERANCE * clamp(tolerances, 1, MOST_TOLERANCES);

    /* With no load, what the converter draws is the only measure of what it might deliver. */
    double charge = greater(of[LOAD_CHARGE], of[SUPPLY_CHARGE] / 10) + 1e-9 * of[SECONDS];
    double flux = (p->v_supply + 1e-3) * of[SECONDS];
    if (p->capacitance * fabs(b->x.v - was->x.v) > tolerance * charge ||
        p->inductance * fabs(b->x.i - was->x.i) > tolerance * flux)
        return false;
    if (!b->control.is_clocked)
        return true;

    const Clocked *k = &b->control.loop.law;
    double stored = k->c_comp * fabs(b->control.comp.capacitor - was->comp.capacitor) +
                    k->c_pin * fabs(b->control.comp.pin - was->comp.pin);
    double full_error = lesser(b->control.loop.demand_dark, 20 * k->i_max);
    return stored <= tolerance * full_error * of[ACTIVE_SECONDS];
}

void orbit_end_lap(Orbit *orbit, const Boost *b)
{
    /* The first lap began wherever the last change fell, so it only sets the anchor. */
    bool move_anchor = orbit->laps++ == 0;

    if (!move_anchor) {
        sums_add(&orbit->since_anchor, &orbit->lap);
        long long laps = ++orbit->laps_since_anchor;
        /* The search goes on after a find: a shorter period lets shorter spans be skipped. */
        bool closed = has_closed(orbit, b);
        if (closed && (!orbit->period_laps || 2 * laps <= orbit->period_laps)) {
            orbit->period = orbit->since_anchor;
            orbit->period_laps = laps;
        }
        move_anchor = closed || laps * ANCHOR_SHARE >= orbit->laps;
    }
    if (move_anchor)
        drop_anchor(orbit, b);
    if (!orbit->period_laps)
        drift_end_lap(&orbit->drift, b, &orbit->lap);
    sums_clear(&orbit->lap);
}

double orbit_skip(Orbit *orbit, Boost *b, double seconds, Sums *sums)
{
    if (!orbit->period_laps) {
        bool between_laps = orbit->lap.of[SECONDS] == 0;
        double laps = between_laps ? drift_leap(&orbit->drift, b, seconds, sums) : 0;
        if (laps > 0)
            drop_anchor(orbit, b);
        return laps;
    }
    if (seconds < orbit->period.of[SECONDS])
        return 0;
    /* From any phase, the state after whole periods is the same. */
    double periods = floor(seconds / orbit->period.of[SECONDS]);
    *sums = orbit->period;
    for (int k = 0; k < SUM_COUNT; k++)
        sums->of[k] *= periods;
    return periods * (double)orbit->period_laps;
}
