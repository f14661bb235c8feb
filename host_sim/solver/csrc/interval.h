/* One part of a switching cycle, made cheap by its being nearly as long as in the cycle before.
 *
 * The exact solution is kept for one duration, as a map that is right for any starting state. The
 * sliver between that duration and the one wanted is a short Taylor step. When the sliver grows
 * past `reach`, the map is made anew.
 */
#ifndef INTERVAL_H
#define INTERVAL_H

#include <math.h>

#include "circuit.h"

/* Inlined, these functions lose the terms that their `conducting`, a constant, makes zero. That
 * also lets the processor work on the next pulse while the output is still being solved. */
#ifdef __GNUC__
#define HOT static inline __attribute__((always_inline))
#else
#define HOT static inline
#endif

#define PROBE_BEND 3e-3

typedef struct {
    double seconds, reach; /* a reach of 0: not yet made */
    Map end, slope, half_curve;
    Map nodes[GAUSS_POINTS];
    Form v_out_integral;
    Moments starts;  /* of the starting states, each with the weight 1 */
    Moments covered; /* by the slivers, and under earlier maps */
} Interval;

/* The same for finding when the inductor current reaches a level. */
typedef struct {
    double seconds, reach;
    Form current, slope, half_curve;
} Probe;

/* A trip along an interval, which counts only once it is committed. */
typedef struct {
    State start, middle, end; /* the middle is the sliver's */
    double sliver;
} Trip;

/* False if the duration is beyond the mode's horizon. */
bool interval_make(Interval *interval, const Mode *mode, double seconds);

/* Add to `sums` all that was committed since the last time. NULL drops it. */
void interval_account(Interval *interval, const Circuit *circuit, const Mode *mode, Sums *sums);

/* Moves the probe until it succeeds. Returns the time, or 0 if there is none within the horizon. */
double probe_search(Probe *probe, const Mode *mode, State x, double level, double ramp);

/* Only the diode joins the inductor to the output. */
HOT double inductor_side(int conducting, Form f, State x)
{
    return conducting & DIODE ? form_at(f, x) : f.i * x.i + f.one;
}

HOT double output_side(int conducting, Form f, State x)
{
    return conducting & DIODE ? form_at(f, x) : f.v * x.v + f.one;
}

HOT void taylor(double near, double slope, double half_curve, double sliver, double *middle,
                double *end)
{
    double move = slope * sliver + half_curve * (sliver * sliver);
    *middle = near + move / 2;
    *end = near + move;
}

HOT bool interval_travel(int conducting, Interval *interval, const Mode *mode, State x,
                         double seconds, Trip *trip)
{
    if (!(fabs(seconds - interval->seconds) < interval->reach) &&
        !interval_make(interval, mode, seconds))
        return false;
    *trip = (Trip){.start = x, .sliver = seconds - interval->seconds};
    if (conducting)
        taylor(inductor_side(conducting, interval->end.i, x),
               inductor_side(conducting, interval->slope.i, x),
               inductor_side(conducting, interval->half_curve.i, x), trip->sliver, &trip->middle.i,
               &trip->end.i);
    taylor(output_side(conducting, interval->end.v, x),
           output_side(conducting, interval->slope.v, x),
           output_side(conducting, interval->half_curve.v, x), trip->sliver, &trip->middle.v,
           &trip->end.v);
    return true;
}

HOT double trip_v_out_integral(int conducting, const Interval *interval, const Mode *mode,
                               const Trip *trip)
{
    return output_side(conducting, interval->v_out_integral, trip->start) +
           trip->sliver * output_side(conducting, mode->v_out, trip->middle);
}

HOT void tally(int conducting, Moments *m, double weight, State x)
{
    m->t += weight;
    m->v += weight * x.v;
    m->vv += weight * x.v * x.v;
    if (conducting) {
        m->i += weight * x.i;
        m->ii += weight * x.i * x.i;
    }
    if (conducting & DIODE)
        m->iv += weight * x.i * x.v;
}

HOT void interval_commit(int conducting, Interval *interval, const Trip *trip)
{
    tally(conducting, &interval->starts, 1, trip->start);
    tally(conducting, &interval->covered, trip->sliver, trip->middle);
}

/* One step of Newton's method with a second-order correction. False if that is too rough. */
HOT bool probe_try(int conducting, const Probe *probe, State x, double level, double ramp,
                   double *seconds)
{
    double per_amp = 1 / inductor_side(conducting, form_plus(probe->slope, ramp), x);
    double gap = level - ramp * probe->seconds - inductor_side(conducting, probe->current, x);
    double step = gap * per_amp;
    double bend = inductor_side(conducting, probe->half_curve, x) * per_amp * step;
    *seconds = probe->seconds + step;
    if (!(fabs(step) < probe->reach && fabs(bend) < PROBE_BEND))
        return false;
    *seconds -= step * bend;
    return true;
}

/* When the current plus ramp * t, which must be monotonic, reaches `level`. */
HOT bool probe_find(int conducting, Probe *probe, const Mode *mode, State x, double level,
                    double ramp, double *seconds)
{
    return probe_try(conducting, probe, x, level, ramp, seconds) ||
           (*seconds = probe_search(probe, mode, x, level, ramp)) > 0;
}

#endif
