#include "segment.h"

#include <math.h>

#define NEGLIGIBLE 1e-11 /* a transient's amplitude against the state's, weighed by energy */
#define ROUNDING 1e-14
#define ROOT_ITERATIONS 100

static const Instant START = {0, 0, 0, 1, 0};
static const Flow STILL = {.horizon = INFINITY};

static double twice_energy(const Parts *p, State x)
{
    return p->inductance * x.i * x.i + p->capacitance * x.v * x.v;
}

static bool is_rounding_error(Form f, State x)
{
    return fabs(form_at(f, x)) <= ROUNDING * (fabs(f.i * x.i) + fabs(f.v * x.v) + fabs(f.one));
}

static State scaled(State x, double k) { return (State){k * x.i, k * x.v}; }

/* The part of the slope d that decays with `own`, of the two eigenvalues `own` and `other`. */
static State part_of(const Mode *mode, State d, double own, double other)
{
    return scaled(state_add(map_change(&mode->slope, d), -other, d), 1 / (own - other));
}

static Segment resting_at(State x)
{
    return (Segment){.flow = &STILL, .start = x, .at_rest = true};
}

Segment segment_from(const Circuit *circuit, const Mode *mode, State x)
{
    const Parts *p = &circuit->parts;
    const Map *a = &mode->slope;
    double size = twice_energy(p, x) + twice_energy(p, (State){0, p->v_supply + 1e-3});
    double negligible = NEGLIGIBLE * NEGLIGIBLE * size;
    State d = map_at(a, x);

    if (is_rounding_error(a->i, x) && is_rounding_error(a->v, x))
        return resting_at(x);
    if (mode->flow.det > 0) {
        State offset = {a->v.v * d.i - a->i.v * d.v, a->i.i * d.v - a->v.i * d.i};
        offset = scaled(offset, 1 / mode->flow.det);
        if (twice_energy(p, offset) < negligible)
            return resting_at(state_add(x, -1, offset));
    }
    if (mode->stiff) {
        State offset = scaled(part_of(mode, d, mode->fast, mode->slow), 1 / mode->fast);
        if (twice_energy(p, offset) < negligible) {
            x = state_add(x, -1, offset);
            if (mode->slow == 0)
                return resting_at(x);
            d = part_of(mode, map_at(a, x), mode->slow, mode->fast);
            return (Segment){&mode->slow_flow, x, d, scaled(d, mode->slow), false};
        }
    }
    return (Segment){&mode->flow, x, d, map_change(a, d), false};
}

static double value_at(Track k, Instant at)
{
    return k.start + (at.p * k.slope + at.q * k.curve + at.t * k.ramp);
}

static double slope_at(Track k, Instant at) { return at.dp * k.slope + at.dq * k.curve + k.ramp; }

static Track derivative(const Flow *flow, Track k)
{
    return (Track){k.slope + k.ramp, k.curve, flow->trace * k.curve - flow->det * k.slope, 0};
}

/* Newton's method, falling back on bisection. The track's sign differs at the two ends. */
static Instant root(const Flow *flow, Track k, Instant from, Instant to)
{
    double low = from.t, high = to.t;
    bool rising = value_at(k, to) > value_at(k, from);
    Instant at = from;

    for (int n = 0; n < ROOT_ITERATIONS; n++) {
        double value = value_at(k, at);
        if (value == 0 && n > 0)
            break;
        if (n > 0)
            *((value > 0) == rising ? &high : &low) = at.t;
        double t = at.t - value / slope_at(k, at);
        if (n > 0 && fabs(t - at.t) <= ROUNDING * at.t)
            break;
        if (!(t > low && t < high))
            t = (low + high) / 2;
        if (t == at.t)
            break;
        at = flow_at(flow, t);
    }
    return at;
}

/* Where the track turns round, or else `end`. */
static Instant turning_point(const Flow *flow, Track k, Instant end)
{
    bool turns = slope_at(k, START) * slope_at(k, end) < 0;
    return turns ? root(flow, derivative(flow, k), START, end) : end;
}

bool segment_cut(const Segment *s, Track k, Instant *end)
{
    if (k.start > 0) {
        *end = START;
        return true;
    }
    Instant above = *end;
    if (!(value_at(k, above) > 0)) {
        /* Within the horizon, a track that turns back stays under twice its first slope. */
        if (!(k.start + slope_at(k, START) * 2 * end->t > 0))
            return false;
        above = turning_point(s->flow, k, *end);
        if (!(value_at(k, above) > 0))
            return false;
    }
    *end = root(s->flow, k, START, above);
    return true;
}

Range segment_range(const Segment *s, Track k, Instant end)
{
    double last = value_at(k, end), turn = value_at(k, turning_point(s->flow, k, end));
    return (Range){lesser(lesser(k.start, last), turn), greater(greater(k.start, last), turn)};
}

Moments segment_moments(const Segment *s, double from, double to)
{
    Moments moments = {0};
    for (int n = 0; n < GAUSS_POINTS; n++) {
        Instant at = flow_at(s->flow, from + (to - from) * GAUSS_NODE[n]);
        moments_add(&moments, (to - from) * GAUSS_WEIGHT[n], segment_at(s, at));
    }
    moments.t = to - from;
    return moments;
}

static double monotonic_area_above_zero(const Segment *s, Form f, Instant from, Instant to)
{
    Track k = segment_track(s, f);
    bool first = value_at(k, from) > 0, last = value_at(k, to) > 0;
    if (!first && !last)
        return 0;
    if (first != last)
        *(first ? &to : &from) = root(s->flow, k, from, to);
    Moments moments = segment_moments(s, from.t, to.t);
    return integral(f, &moments);
}

double segment_area_above_zero(const Segment *s, Form f, Instant end)
{
    Instant turn = turning_point(s->flow, segment_track(s, f), end);
    return monotonic_area_above_zero(s, f, START, turn) +
           (turn.t < end.t ? monotonic_area_above_zero(s, f, turn, end) : 0);
}
