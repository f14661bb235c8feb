/* Leaps along a slow drift, such as a very large capacitor's, by extrapolating the latest laps. */
#ifndef DRIFT_H
#define DRIFT_H

#include "boost.h"

enum { DRIFT_I, DRIFT_V, DRIFT_PIN, DRIFT_CAPACITOR, DRIFT_COUNT };

typedef struct {
    int laps; /* ended in a row, counted up to 3 */
    double value[DRIFT_COUNT];
    double step[DRIFT_COUNT]; /* over the latest lap */
    double bend[DRIFT_COUNT]; /* that step, less the one before */
    Sums lap, lap_before;
} Drift;

static inline void drift_reset(Drift *drift) { drift->laps = 0; }
void drift_end_lap(Drift *drift, const Boost *b, const Sums *lap);

/* Straight after a lap: leap whole laps within `seconds`. Returns how many, which is usually 0. */
double drift_leap(Drift *drift, Boost *b, double seconds, Sums *sums);

#endif
