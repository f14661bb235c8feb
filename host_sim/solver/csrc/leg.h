/* One part of a switching cycle, made cheap by its being nearly as long as in the cycle before.
 *
 * The exact solution is kept for one duration, as a map that is right for any starting state. The
 * sliver between that duration and the one wanted is a short Taylor step. When the sliver grows
 * past `reach`, the map is made anew.
 */
#ifndef LEG_H
#define LEG_H

#include <math.h>

#include "circuit.h"

typedef struct {
    double seconds, reach; /* a reach of 0: not yet made */
    Map end, slope, half_curve;
    Map nodes[GAUSS_POINTS];
    Form v_out_integral;
    Moments starts;  /* of the starting states, each with the weight 1 */
    Moments covered; /* by the slivers, and by earlier maps */
} Leg;

/* The same for finding when the inductor current reaches a level. */
typedef struct {
    double seconds, reach;
    Form current, slope, half_curve;
} Probe;

typedef struct {
    int string; /* STRING or 0: the modes for which the rest was made */
    Leg on, off, dry, skipped;
    Probe peak, valley, zero;
} Route;

/* False if the duration is beyond the mode's horizon. */
bool leg_make(Leg *leg, const Mode *mode, double seconds);
bool probe_make(Probe *probe, const Mode *mode, double seconds);

/* Add to `sums` all that was committed since the last time. */
void leg_account(Leg *leg, const Circuit *circuit, const Mode *mode, Sums *sums);

/* A trip along a leg, which counts only once it is committed. */
typedef struct {
    State start, middle, end; /* the middle is the sliver's */
    double sliver;
} Trip;

static inline bool leg_travel(Leg *leg, const Mode *mode, State x, double seconds, Trip *trip)
{
    if (!(fabs(seconds - leg->seconds) < leg->reach) && !leg_make(leg, mode, seconds))
        return false;
    double sliver = seconds - leg->seconds;
    State near = map_at(&leg->end, x);
    State move = state_add(map_at(&leg->slope, x), sliver, map_at(&leg->half_curve, x));
    *trip = (Trip){x, state_add(near, sliver / 2, move), state_add(near, sliver, move), sliver};
    return true;
}

static inline double trip_v_out_integral(const Leg *leg, const Mode *mode, const Trip *trip)
{
    return form_at(leg->v_out_integral, trip->start) +
           trip->sliver * form_at(mode->v_out, trip->middle);
}

static inline void leg_commit(Leg *leg, const Trip *trip)
{
    moments_add(&leg->starts, 1, trip->start);
    moments_add(&leg->covered, trip->sliver, trip->middle);
}

#define PROBE_TRIES 8
#define PROBE_BEND 1e-3

/* When the current plus ramp * t, which must be monotonic, reaches `level`. */
static inline bool probe_find(Probe *probe, const Mode *mode, State x, double level, double ramp,
                              double *seconds)
{
    for (int tries = 0; tries < PROBE_TRIES; tries++) {
        double t = 0, step;
        if (probe->reach > 0) {
            double per_amp = 1 / (form_at(probe->slope, x) + ramp);
            t = probe->seconds;
            step = (level - ramp * t - form_at(probe->current, x)) * per_amp;
            double bend = form_at(probe->half_curve, x) * per_amp * step;
            if (fabs(step) < probe->reach && fabs(bend) < PROBE_BEND) {
                *seconds = t + step - step * bend;
                return true;
            }
        } else {
            step = (level - x.i) / (form_at(mode->slope.i, x) + ramp);
        }
        if (!probe_make(probe, mode, t + step) && t == 0)
            break;
    }
    return false;
}

#endif
