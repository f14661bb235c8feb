/* The hysteretic cycle, tabulated against the output's voltage.
 *
 * Under hysteretic control the switch always opens at the same current, so each cycle forgets the
 * current that it began with, and the next one depends on the capacitor's voltage alone. A table
 * solves four cycles across a range of that voltage. Every cycle that begins within the range then
 * follows from the cubic through them. Nothing is taken to repeat, so this is not skipping.
 */
#ifndef CYCLE_TABLE_H
#define CYCLE_TABLE_H

#include "node.h"

#define TABLE_POINTS 4

/* What is tabulated, after the sums. */
enum {
    TABLE_MOVE = SUM_COUNT, /* of the capacitor's voltage */
    TABLE_I_BEFORE,
    TABLE_I_AFTER,
    TABLE_LOW,
    TABLE_HIGH,
    TABLE_PEAK,
    TABLE_NODE,
    TABLE_TOP,
    TABLE_I_FIRST,
    TABLE_LAG,
    TABLE_I_RELEASE,
    TABLE_COUNT
};

typedef struct {
    double centre, reach;                      /* of the voltage; a reach of 0: no table */
    double terms[TABLE_POINTS][TABLE_COUNT];   /* by powers of the distance from the centre */
    Range v_out;                               /* of all the cycles on it */
    int conducting;                            /* between two cycles */
    Swing swing;

    /* For choosing the next range. */
    bool has_pace;
    double pace; /* volts a cycle, lately */
    Range seen;  /* the output, lately */
    int failures, wait;
} CycleTable;

#endif
