/* The oracle's side of a game, playing exponential weights in each block over the atoms that the
 * oracle has given so far. An atom's total loss is its value under the summed weights, so one that
 * comes late joins with the weight that it would have had all along. */
#ifndef MWU_METHODS_ARORA_HAZAN_KALE_SOFTENED_H
#define MWU_METHODS_ARORA_HAZAN_KALE_SOFTENED_H

#include <mwu/method.h>

typedef struct softened softened;

typedef struct softened_query {
    const double *weights; /* summed over the rounds, this one included */
    double cost_weight;    /* likewise */
    double rate;           /* the other side's */
    /* ln of the other side's experts, to scale the rate so that both sides' regrets match; 0 to
     * take the rate as it is. */
    double rival_entropy;
} softened_query;

/* NULL when out of memory. */
softened *softened_create(const mwu_form *form);
void softened_destroy(softened *self);

/* `leaders` is the oracle's reply to the query. Gives the mix to play, in no order of block and
 * valid until the next call, or NULL when out of memory. */
const mwu_reply *softened_answer(softened *self, const softened_query *query,
                                 const mwu_reply *leaders);

#endif
