#include "flow.h"

#include <math.h>

const double GAUSS_NODE[GAUSS_POINTS] = {0.06943184420297371, 0.33000947820757187,
                                         0.6699905217924281, 0.9305681557970262};
const double GAUSS_WEIGHT[GAUSS_POINTS] = {0.17392742256872692, 0.32607257743127305,
                                           0.32607257743127305, 0.17392742256872692};

void flow_init(Flow *flow, double trace, double det, double rate)
{
    flow->trace = trace;
    flow->det = det;
    flow->horizon = rate > 0 ? 1 / rate : INFINITY;

    /* q'' = 1 + trace q' - det q, so each derivative at 0 follows from the two before it. */
    double before = 0, derivative = 1, factorial = 1;
    for (int k = 0; k < FLOW_TERMS; k++) {
        flow->dq[k] = derivative / factorial;
        factorial *= k + 2;
        flow->q[k] = derivative / factorial;
        double next = trace * derivative - det * before;
        before = derivative;
        derivative = next;
    }
}
