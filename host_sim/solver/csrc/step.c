/* The general solver: one linear stretch at a time, each ended by the first event in it. */
#include <math.h>

#include "boost.h"

#define MOST_IDLE_TURNS 16
#define NO_TIME 1e-9 /* of the horizon */
#define NUDGE 1e-3   /* of the horizon */

typedef enum { NO_EVENT, CONTROLLER, TOO_HIGH, TOO_LOW, STRING_TURNS, DIODE_TURNS } Event;

void boost_reconnect(Boost *b)
{
    bool closed = control_closed(&b->control);
    /* Where this guess at the diode is wrong, the next step corrects it in no time. */
    if (closed != (bool)(b->conducting & SWITCH))
        b->conducting = (b->conducting & STRING) | (closed ? SWITCH : b->x.i > 0 ? DIODE : 0);
    if (!(b->conducting & (SWITCH | DIODE)))
        b->x.i = 0;
    if (!boost_can_light(b))
        b->conducting &= ~STRING;
    b->at_rest = false;
}

static bool cut_above(const Segment *s, Track k, double level, Instant *end)
{
    k.start -= level;
    return segment_cut(s, k, end);
}

static bool cut_below(const Segment *s, Track k, double level, Instant *end)
{
    return segment_cut(s, (Track){level - k.start, -k.slope, -k.curve, 0}, end);
}

/* Each cut shortens the step, so the last one made is the first event. Diode and string come
 * last and win a tie: until they are in the right state, the output's voltage means nothing. */
static Event first_event(const Boost *b, const Mode *mode, const Segment *s, Instant *end)
{
    Event event = end->t == b->control.timer ? CONTROLLER : NO_EVENT;
    Track comparator, v_out = segment_track(s, mode->v_out);
    double knee = b->circuit.parts.v_knee, margin = b->circuit.v_margin;

    if (control_comparator(&b->control, s, &comparator) && segment_cut(s, comparator, end))
        event = CONTROLLER;
    if (cut_above(s, v_out, b->v_out_bounds.high, end))
        event = TOO_HIGH;
    if (cut_below(s, v_out, b->v_out_bounds.low, end))
        event = TOO_LOW;
    if (b->idle_turns >= MOST_IDLE_TURNS)
        return event;
    if (b->conducting & STRING ? cut_below(s, v_out, knee - margin, end)
                               : boost_can_light(b) && cut_above(s, v_out, knee + margin, end))
        event = STRING_TURNS;
    if (segment_cut(s, segment_track(s, mode->diode_turns), end))
        event = DIODE_TURNS;
    return event;
}

static void travel(Boost *b, const Mode *mode, const Segment *s, Instant end, Sums *sums)
{
    Moments moments = segment_moments(s, 0, end.t);
    circuit_account(&b->circuit, mode, &moments, sums);
    sums->v_out = segment_range(s, segment_track(s, mode->v_out), end);
    sums->led = circuit_string_range(&b->circuit, b->conducting, sums->v_out);
    sums->i_peak = segment_range(s, segment_track(s, (Form){1, 0, 0}), end).high;
    control_follow(&b->control, mode, s, end, &moments, sums);
}

Bounds boost_step(Boost *b, double seconds, Sums *sums)
{
    if (b->control.phase == DUE) {
        control_begin_cycle(&b->control, b->x);
        b->cycles_solved += control_closed(&b->control);
        boost_reconnect(b);
    }
    const Mode *mode = &b->circuit.modes[b->conducting];
    Segment s = segment_from(&b->circuit, mode, b->x);
    /* Should rounding ever leave the diode or the string undecided, time moves on without them. */
    double reach = s.flow->horizon * (b->idle_turns < MOST_IDLE_TURNS ? 1 : NUDGE);
    Instant end = flow_at(s.flow, lesser(lesser(seconds, b->control.timer), reach));
    Event event = first_event(b, mode, &s, &end);

    if (end.t > 0)
        travel(b, mode, &s, end, sums);
    b->x = segment_at(&s, end);
    b->at_rest = s.at_rest;

    bool turned = event == STRING_TURNS || event == DIODE_TURNS;
    b->idle_turns = turned && end.t <= NO_TIME * mode->flow.horizon ? b->idle_turns + 1 : 0;
    if (turned)
        b->conducting ^= event == STRING_TURNS ? STRING : DIODE;
    if (event == CONTROLLER)
        control_act(&b->control, sums);
    if (turned || event == CONTROLLER)
        boost_reconnect(b);
    return event == TOO_HIGH ? ABOVE_BOUNDS : event == TOO_LOW ? BELOW_BOUNDS : IN_BOUNDS;
}
