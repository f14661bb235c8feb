/* Finds the periodic steady state: a run of laps after which the state is what it was before.
 *
 * A lap is a fixed number of switching cycles, or one dimming period.
 */
#ifndef ORBIT_H
#define ORBIT_H

#include "drift.h"

typedef struct {
    State x;
    Comp comp;
} Snapshot;

typedef struct {
    Sums lap; /* the one under way */
    long long laps;

    Snapshot anchor;
    Sums since_anchor;
    long long laps_since_anchor;

    Sums period;
    long long period_laps; /* 0: not found yet */

    Drift drift;
} Orbit;

void orbit_reset(Orbit *orbit);
void orbit_end_lap(Orbit *orbit, const Boost *b);

/* Pass whole laps within `seconds` without solving them. Returns how many; if any, with their sums.
 */
double orbit_skip(Orbit *orbit, Boost *b, double seconds, Sums *sums);

#endif
