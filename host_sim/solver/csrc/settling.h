/* The history of a current since the last change, in fixed memory, for its settling time. */
#ifndef SETTLING_H
#define SETTLING_H

#include <stdbool.h>

#include "linear.h"

#define SETTLING_BINS 1024

typedef struct {
    float time; /* of its last sample */
    float low, high;
} Bin;

typedef struct {
    int count;
    double bin_end;
    double latest;
    Bin bins[SETTLING_BINS];
} Settling;

static inline void settling_reset(Settling *s) { s->count = 0; }
void settling_sample(Settling *s, double time, double value);

/* When the samples came within the band for good. False if the latest is outside it. */
bool settling_entry(const Settling *s, Range band, double *time);

double settling_highest(const Settling *s);

#endif
