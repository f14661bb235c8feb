/* A limit on a current that rings only when it has been passed for some time. */
#ifndef ALARM_H
#define ALARM_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    int samples; /* in a row above the limit, counted up to 2 */
    double seconds_left;
    double value; /* the latest of them */
} Alarm;

static inline void alarm_sample(Alarm *alarm, double value, double limit, double hold_off)
{
    if (!(value > limit)) {
        alarm->samples = 0;
        return;
    }
    if (alarm->samples == 0)
        alarm->seconds_left = hold_off;
    alarm->samples += alarm->samples < 2;
    alarm->value = value;
}

static inline bool alarm_rings(const Alarm *alarm)
{
    return alarm->samples == 2 && alarm->seconds_left <= 0;
}

/* Until it must be sampled again. */
static inline double alarm_wait(const Alarm *alarm)
{
    return alarm->samples && alarm->seconds_left > 0 ? alarm->seconds_left : INFINITY;
}

#endif
