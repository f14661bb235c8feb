#include "settling.h"

#define BIN_GROWTH 1.02 /* bins widen with time, so the answer is always right to 2 % */

void settling_sample(Settling *s, double time, double value)
{
    s->latest = value;
    if (s->count == 0 || (time > s->bin_end && s->count < SETTLING_BINS)) {
        s->bins[s->count++] = (Bin){(float)time, (float)value, (float)value};
        s->bin_end = time * BIN_GROWTH;
        return;
    }
    Bin *bin = &s->bins[s->count - 1];
    *bin = (Bin){(float)time, (float)lesser(bin->low, value), (float)greater(bin->high, value)};
}

bool settling_entry(const Settling *s, Range band, double *time)
{
    int inside = s->count;
    while (inside > 0 && s->bins[inside - 1].low >= band.low &&
           s->bins[inside - 1].high <= band.high)
        inside--;
    if (inside == s->count)
        return false;
    *time = 0;
    if (inside > 0) {
        const Bin *out = &s->bins[inside - 1], *in = &s->bins[inside];
        double part = out->low < band.low
                          ? (band.low - out->low) / ((double)in->low - out->low)
                          : (out->high - band.high) / ((double)out->high - in->high);
        *time = out->time + part * (in->time - out->time);
    }
    return true;
}

double settling_highest(const Settling *s)
{
    double highest = 0;
    for (int n = 0; n < s->count; n++)
        highest = greater(highest, s->bins[n].high);
    return highest;
}
