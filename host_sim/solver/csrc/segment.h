/* The path from one state for as long as nothing switches, and what a quantity does along it.
 *
 * Within a flow's horizon a quantity turns at most once, so its ends and their slopes show
 * whether it crosses a level in between.
 */
#ifndef SEGMENT_H
#define SEGMENT_H

#include "circuit.h"

typedef struct {
    const Flow *flow;
    State start, slope, curve; /* x, x' and x'' at time 0 */
    bool at_rest;
} Segment;

/* A quantity along a segment: start + p * slope + q * curve + t * ramp. */
typedef struct {
    double start, slope, curve, ramp;
} Track;

/* Transients that have died away are dropped, so that a stiff circuit takes long steps. */
Segment segment_from(const Circuit *circuit, const Mode *mode, State x);

static inline State segment_at(const Segment *s, Instant at)
{
    return state_add(state_add(s->start, at.p, s->slope), at.q, s->curve);
}

static inline Track segment_track(const Segment *s, Form f)
{
    return (Track){form_at(f, s->start), form_change(f, s->slope), form_change(f, s->curve), 0};
}

/* If the track is above zero anywhere up to `end`, move `end` to the first such time. */
bool segment_cut(const Segment *s, Track track, Instant *end);

Range segment_range(const Segment *s, Track track, Instant end);
Moments segment_moments(const Segment *s, double from, double to);

/* The integral of max(f, 0). */
double segment_area_above_zero(const Segment *s, Form f, Instant end);

#endif
