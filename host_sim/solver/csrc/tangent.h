/* A swing of the switch node, made cheap by its being nearly the same as in the cycle before.
 *
 * One swing is solved exactly, and those close to it by its derivatives. When a swing is out of
 * reach, it is solved exactly and takes the first one's place.
 */
#ifndef TANGENT_H
#define TANGENT_H

#include "interval.h"
#include "node.h"

/* What a swing depends on. The rise from the switch to the diode takes as long as it needs. */
enum { BY_CURRENT, BY_TOP, BY_SECONDS, CAUSE_COUNT };

typedef struct {
    double of[CAUSE_COUNT];
} Causes;

typedef struct {
    Causes at, reach; /* a reach of 0: not yet made */
    bool sloped;      /* the slopes are worked out only once a second swing comes near */
    Passage passage, slope[CAUSE_COUNT];
    Swing swing; /* at its end */
} SwingTangent;

/* Brings the tangent within reach of the causes. False if a rise does not get to the diode. */
bool tangent_move(SwingTangent *tangent, const Circuit *circuit, bool rise, Causes causes);

HOT Passage passage_add(Passage a, double k, Passage b)
{
    return (Passage){a.seconds + k * b.seconds, a.i + k * b.i,       a.v + k * b.v,
                     a.charge + k * b.charge,   a.heat + k * b.heat, a.i_peak + k * b.i_peak};
}

HOT bool tangent_reaches(const SwingTangent *tangent, Causes causes, double share)
{
    bool near = true;
    for (int n = 0; n < CAUSE_COUNT; n++)
        near &= fabs(causes.of[n] - tangent->at.of[n]) < share * tangent->reach.of[n];
    return near;
}

/* `share` is how much of the tangent's reach may be used. */
HOT bool tangent_swing(SwingTangent *tangent, const Circuit *circuit, bool rise, Causes causes,
                       double share, Passage *passage)
{
    if (!tangent_reaches(tangent, causes, share))
        tangent->reach = (Causes){0};
    if (!(tangent->reach.of[BY_TOP] > 0 && tangent->sloped) &&
        !tangent_move(tangent, circuit, rise, causes))
        return false;
    *passage = tangent->passage;
    for (int n = 0; n < (rise ? BY_SECONDS : CAUSE_COUNT); n++)
        *passage = passage_add(*passage, causes.of[n] - tangent->at.of[n], tangent->slope[n]);
    return true;
}

#endif
