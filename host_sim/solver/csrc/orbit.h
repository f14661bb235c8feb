/* Finds the periodic steady state: a run of laps after which the state is what it was before.
 *
 * A lap is a fixed number of switching cycles, or one dimming period.
 */
#ifndef ORBIT_H
#define ORBIT_H

#include "boost.h"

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
} Orbit;

void orbit_reset(Orbit *orbit);
void orbit_end_lap(Orbit *orbit, const Boost *b);

#endif
