/* The general solver: one linear stretch at a time, each ended by the first event in it. */
#include <math.h>

#include "boost.h"

#define MOST_IDLE_TURNS 16
#define NO_TIME 1e-9 /* of the horizon */
#define NUDGE 1e-3   /* of the horizon */

typedef enum {
    NO_EVENT,
    CONTROLLER,
    TOO_HIGH,
    TOO_LOW,
    NODE_ARRIVES,
    LOAD_BENDS,
    STRING_TURNS,
    DIODE_TURNS
} Event;

/* The switch node's voltage at which the diode starts to conduct. */
static double top(const Boost *b)
{
    const Mode *idle = &b->circuit.modes[b->conducting & STRING];
    return form_at(idle->v_out, b->x) + b->circuit.parts.v_diode;
}

void boost_reconnect(Boost *b)
{
    bool closed = control_closed(&b->control);
    if (!boost_can_light(b))
        b->conducting &= ~STRING;
    /* Where the diode should conduct beside the switch, the next step sees to it in no time. */
    if (closed && !(b->conducting & SWITCH)) {
        b->conducting = (b->conducting & STRING) | SWITCH;
        b->swing.active = false;
        b->recovery = (Recovery){0};
        b->pulse.i_closed = b->x.i;
    } else if (!closed && b->conducting & SWITCH) {
        b->conducting &= STRING;
        b->swing = swing_from_switch(&b->circuit, b->x.i, top(b));
        b->pulse = (Pulse){b->pulse.i_closed, b->x.i, 0};
    }
    b->at_rest = false;
}

void boost_circuit_changed(Boost *b)
{
    Loop *loop = &b->control.loop;
    b->route = (Route){0};
    if (loop->law.period > 0)
        loop_init(loop, &loop->law, &b->circuit);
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

/* Each cut shortens the step, so the last one made is the first event. Diode and load come
 * last and win a tie: until they are in the right state, the output's voltage means nothing. */
static Event first_event(const Boost *b, const Mode *mode, const Segment *s, Instant *end)
{
    Event event = end->t == b->control.timer ? CONTROLLER : NO_EVENT;
    Track comparator, v_out = segment_track(s, mode->v_out);
    double knee = circuit_knee(&b->circuit), margin = b->circuit.v_margin;
    Range holds = b->circuit.load.holds;
    bool swings = b->swing.active;

    if (!swings && control_comparator(&b->control, s, &comparator) &&
        segment_cut(s, comparator, end))
        event = CONTROLLER;
    if (cut_above(s, v_out, b->v_out_bounds.high, end))
        event = TOO_HIGH;
    if (cut_below(s, v_out, b->v_out_bounds.low, end))
        event = TOO_LOW;
    if (b->idle_turns >= MOST_IDLE_TURNS)
        return event;
    if (cut_above(s, v_out, holds.high + margin, end))
        event = LOAD_BENDS;
    if (cut_below(s, v_out, holds.low - margin, end))
        event = LOAD_BENDS;
    if (b->conducting & STRING ? cut_below(s, v_out, knee - margin, end)
                               : boost_can_light(b) && cut_above(s, v_out, knee + margin, end))
        event = STRING_TURNS;
    Track diode_turns = segment_track(s, form_plus(mode->diode_turns, b->recovery.i_release));
    /* Dropping a stiff circuit's fast part can leave a rising current a hair below zero. */
    if (b->conducting & DIODE && diode_turns.start < -diode_turns.slope * NO_TIME * end->t)
        diode_turns.start = lesser(diode_turns.start, 0);
    if (!(swings && b->swing.may_arrive) && segment_cut(s, diode_turns, end))
        event = DIODE_TURNS;
    return event;
}

static void travel(Boost *b, const Mode *mode, const Segment *s, Instant end, Sums *sums)
{
    Moments moments = segment_moments(s, 0, end.t);
    circuit_account(&b->circuit, mode, &moments, sums);
    sums->v_out = segment_range(s, segment_track(s, mode->v_out), end);
    sums->led = circuit_string_range(&b->circuit, b->conducting, sums->v_out);
    Range current = segment_range(s, segment_track(s, (Form){1, 0, 0}), end);
    sums->i_peak = greater(sums->i_peak, current.high);
    control_follow(&b->control, mode, s, end, &moments, sums);
}

/* Moves the inductor's current along the node's swing, which may cut the step short. */
static Event swing(Boost *b, const Segment *s, Event event, Instant *end, Sums *sums)
{
    Passage way;
    double i = b->x.i;
    SwingEnd why = swing_on(&b->circuit, &b->swing, i, end->t, control_valley(&b->control), &way);

    swing_account(&b->circuit, way.charge, way.heat, i * i - way.i * way.i, sums);
    sums->i_peak = greater(0, way.i_peak);
    b->pulse.charge += way.charge;
    b->x.i = way.i;
    if (why == SWING_GOES_ON)
        return event;
    *end = flow_at(s->flow, lesser(way.seconds, end->t));
    return why == SWING_ARRIVES ? NODE_ARRIVES : why == SWING_AT_LEVEL ? CONTROLLER : NO_EVENT;
}

static void turn_diode(Boost *b, Sums *sums)
{
    /* An output that falls below the supply puts an end to a ring. */
    if (b->swing.active) {
        swing_account(&b->circuit, 0, 0, b->x.i * b->x.i, sums);
        b->x.i = 0;
        b->swing.active = false;
    }
    b->conducting ^= DIODE;
    if (!(b->conducting & (SWITCH | DIODE))) {
        b->x.i = b->recovery.i_release < 0 ? lesser(b->x.i, 0) : 0;
        b->swing = swing_from_diode(&b->circuit, b->x.i, top(b));
        b->swing.active = b->x.i < 0 || circuit_has_node(&b->circuit);
    }
    b->recovery = (Recovery){0};
}

static void arrive(Boost *b, Sums *sums)
{
    Lumps lost = {0};
    b->x.i = handover_to_diode(&b->circuit.parts, b->pulse, b->x.i, b->swing.top, &lost);
    lumps_account(lost, sums);
    b->recovery = recovery_from(&b->circuit, b->x.i, b->swing.top);
    b->conducting |= DIODE;
}

static void act(Boost *b, Event event, Sums *sums)
{
    switch (event) {
    case CONTROLLER:
        control_act(&b->control, sums);
        break;
    case NODE_ARRIVES:
        arrive(b, sums);
        break;
    case LOAD_BENDS:
        circuit_bend(&b->circuit, boost_v_out(b));
        boost_circuit_changed(b);
        break;
    case STRING_TURNS:
        b->conducting ^= STRING;
        break;
    case DIODE_TURNS:
        turn_diode(b, sums);
        break;
    case NO_EVENT:
    case TOO_HIGH:
    case TOO_LOW:
        return;
    }
    boost_reconnect(b);
}

static void begin_cycle(Boost *b, Sums *sums)
{
    bool conducts = b->conducting & DIODE;
    control_begin_cycle(&b->control, b->x, conducts && b->x.i > 0);
    if (!control_closed(&b->control))
        return;
    b->cycles_solved++;
    sums->of[CLOSING_VOLTS] += conducts ? top(b) : swing_volts(&b->circuit, &b->swing);
    if (conducts) {
        Lumps lost = {0};
        b->x = handover_to_switch(&b->circuit.parts, b->recovery, b->x, &lost);
        lumps_account(lost, sums);
    }
    boost_reconnect(b);
}

Bounds boost_step(Boost *b, double seconds, Sums *sums)
{
    if (b->control.phase == DUE)
        begin_cycle(b, sums);
    const Mode *mode = &b->circuit.modes[b->conducting];
    bool swings = b->swing.active;
    Segment s = segment_from(&b->circuit, mode, (State){swings ? 0 : b->x.i, b->x.v});
    /* Should rounding ever leave the diode or the load undecided, time moves on without them. */
    double reach = s.flow->horizon * (b->idle_turns < MOST_IDLE_TURNS ? 1 : NUDGE);
    Instant end = flow_at(s.flow, lesser(lesser(seconds, b->control.timer), reach));
    Event event = first_event(b, mode, &s, &end);

    if (swings)
        event = swing(b, &s, event, &end, sums);
    if (end.t > 0)
        travel(b, mode, &s, end, sums);
    State x = segment_at(&s, end);
    b->x = (State){swings ? b->x.i : x.i, x.v};
    b->at_rest = s.at_rest && !swings;

    /* A ring that is too small to start takes no time, and must not hide a diode that dithers. */
    bool turned = event == LOAD_BENDS || event == STRING_TURNS || event == DIODE_TURNS;
    if (turned && end.t <= NO_TIME * mode->flow.horizon)
        b->idle_turns++;
    else if (!swings || end.t > 0)
        b->idle_turns = 0;
    act(b, event, sums);
    return event == TOO_HIGH ? ABOVE_BOUNDS : event == TOO_LOW ? BELOW_BOUNDS : IN_BOUNDS;
}
