#include "drift.h"

#define FEWEST_LAPS 8
/* The most that a leap may change things. It follows a parabola, so errors go as the squares. */
#define FLOW_CHANGE 0.01
#define STEP_CHANGE 0.03
#define OUTPUT_CHANGE 0.004
#define COMP_CHANGE 0.005 /* volts */
#define STILL 1e-10       /* of a value: holding more than this could keep an oscillation going */
#define WORTH_A_LEAP 1e-8
#define NO_CURRENT 1e-9 /* amps */

void drift_end_lap(Drift *d, const Boost *b, const Sums *lap)
{
    double now[DRIFT_COUNT] = {b->x.i, b->x.v, b->control.comp.pin, b->control.comp.capacitor};
    for (int n = 0; n < DRIFT_COUNT; n++) {
        double step = now[n] - d->value[n];
        d->bend[n] = step - d->step[n];
        d->step[n] = step;
        d->value[n] = now[n];
    }
    d->lap_before = d->lap;
    d->lap = *lap;
    d->laps += d->laps < 3;
}

/* `laps`, or fewer if they would add up to more than `room`. */
static double within(double laps, double per_lap, double room)
{
    return laps * fabs(per_lap) > room ? room / fabs(per_lap) : laps;
}

static double while_straight(const Drift *d, int n, double laps)
{
    return within(laps, d->bend[n], STEP_CHANGE * fabs(d->step[n]));
}

static double while_still(const Drift *d, int n, double laps)
{
    return within(laps, d->step[n], STILL * fabs(d->value[n]));
}

static double while_smooth(const Drift *d, const Parts *p, double laps)
{
    const double *of = d->lap.of, *before = d->lap_before.of;
    double charge = of[LOAD_CHARGE] + p->capacitance * fabs(d->step[DRIFT_V]);
    double least = NO_CURRENT * of[SECONDS];

    laps = within(laps, of[LOAD_CHARGE] - before[LOAD_CHARGE], FLOW_CHANGE * (charge + least));
    if (laps < FEWEST_LAPS)
        return 0;
    laps = within(laps, of[SUPPLY_CHARGE] - before[SUPPLY_CHARGE],
                  FLOW_CHANGE * (fabs(of[SUPPLY_CHARGE]) + least));
    laps = within(laps, of[SECONDS] - before[SECONDS], FLOW_CHANGE * of[SECONDS]);
    laps = within(laps, of[CYCLES] - before[CYCLES], FLOW_CHANGE * of[CYCLES]);
    /* What hardly moves may bend as it likes: the leap leaves it where it is. */
    for (int n = 0; n < DRIFT_COUNT; n++)
        laps = greater(while_straight(d, n, laps), while_still(d, n, laps));
    return laps;
}

/* Half the way to a level that lies ahead of the output, so that the solver meets it itself. */
static double short_of(const Drift *d, double level, double laps)
{
    double step = d->step[DRIFT_V];
    double ahead = step > 0 ? level - d->lap.v_out.high : d->lap.v_out.low - level;
    return ahead > 0 ? within(laps, step, ahead / 2) : laps;
}

static double before_any_corner(const Drift *d, const Boost *b, double laps)
{
    const Parts *p = &b->circuit.parts;
    laps = short_of(d, circuit_knee(&b->circuit), laps);
    laps = short_of(d, b->circuit.load.holds.low, laps);
    laps = short_of(d, b->circuit.load.holds.high, laps);
    laps = short_of(d, p->v_supply - p->v_diode, laps);
    laps = short_of(d, b->v_out_bounds.low, laps);
    laps = short_of(d, b->v_out_bounds.high, laps);
    laps = within(laps, d->step[DRIFT_V], OUTPUT_CHANGE * fabs(d->value[DRIFT_V]));
    laps = within(laps, d->step[DRIFT_I], OUTPUT_CHANGE * fabs(d->value[DRIFT_I]));
    laps = within(laps, d->step[DRIFT_PIN], COMP_CHANGE);
    return within(laps, d->step[DRIFT_CAPACITOR], COMP_CHANGE);
}

double drift_leap(Drift *d, Boost *b, double seconds, Sums *sums)
{
    if (d->laps < 3 || !(d->lap.of[SECONDS] > 0))
        return 0;
    double most = seconds / (1 + FLOW_CHANGE) / d->lap.of[SECONDS];
    double laps = while_smooth(d, &b->circuit.parts, most);
    if (laps < FEWEST_LAPS || (laps = floor(before_any_corner(d, b, laps))) < FEWEST_LAPS)
        return 0;

    double bends = laps * (laps + 1) / 2, to[DRIFT_COUNT];
    bool drifting = false;
    for (int n = 0; n < DRIFT_COUNT; n++) {
        double move = laps * d->step[n] + bends * d->bend[n];
        if (laps > while_straight(d, n, laps))
            move = 0;
        /* Only a ring's current can be negative. */
        to[n] = greater(n == DRIFT_I && (d->value[n] < 0 || b->swing.active) ? -INFINITY : 0,
                        d->value[n] + move);
        drifting |= fabs(move) > WORTH_A_LEAP * fabs(d->value[n]);
    }
    if (!drifting)
        return 0;
    b->x = (State){to[DRIFT_I], to[DRIFT_V]};
    b->control.comp = (Comp){to[DRIFT_PIN], to[DRIFT_CAPACITOR]};

    *sums = d->lap;
    for (int k = 0; k < SUM_COUNT; k++) {
        double growth = d->lap.of[k] - d->lap_before.of[k];
        sums->of[k] = greater(0, laps * d->lap.of[k] + bends * growth);
    }
    drift_reset(d);
    return laps;
}
