/* The platter's speed and the bus's, from pairs of sightings in one zone. A
 * parameter file may have the skews wrong, but neighbours' angles hardly
 * depend on them. */
#include "vesper/profiler/fit_sightings.h"

enum { MOST_PAIRS = 1000, LOOK_BACK = 3, PAIR_REVOLUTIONS = 70 };

typedef struct {
    const vesper_sighting *earlier;
    const vesper_sighting *later;
    double apart_turns; /* by the layout */
} pair;

static GArray *find_pairs(const GArray *sightings, const vesper_layout *layout)
{
    const double revolution_ns = (double)layout->revolution_ns;
    const vesper_sighting *all = (const vesper_sighting *)(void *)sightings->data;
    GArray *pairs = g_array_new(false, false, sizeof(pair));
    for (size_t i = 1; i < sightings->len && pairs->len < MOST_PAIRS; i++) {
        for (size_t back = 1; back <= MIN(i, LOOK_BACK); back++) {
            const vesper_sighting *earlier = &all[i - back];
            if (earlier->zone != all[i].zone ||
                all[i].done_ns - earlier->done_ns > PAIR_REVOLUTIONS * revolution_ns)
                continue;
            const pair found = {earlier, &all[i],
                                (double)(all[i].place.track_ns - earlier->place.track_ns) /
                                    revolution_ns};
            g_array_append_val(pairs, found);
            break;
        }
    }
    return pairs;
}

static double agreement(const GArray *pairs, vesper_spin spin)
{
    double sum = 0;
    for (guint i = 0; i < pairs->len; i++) {
        const pair *both = &g_array_index(pairs, pair, i);
        const double turns = vesper_sighting_turns(both->later, spin) -
                             vesper_sighting_turns(both->earlier, spin) - both->apart_turns;
        sum += cos(2 * G_PI * (turns - floor(turns)));
    }
    return sum;
}

/* Moves `spin` to the best point of a grid around it. */
static double scan(const GArray *pairs, vesper_spin *spin, vesper_spin step, int32_t speeds,
                   int32_t buses)
{
    const vesper_spin centre = *spin;
    double best = agreement(pairs, centre);
    for (int32_t speed = -speeds; speed <= speeds; speed++) {
        for (int32_t bus = -buses; bus <= buses; bus++) {
            const vesper_spin trial = {centre.revolution_ns + speed * step.revolution_ns,
                                       centre.bus_block_ns + bus * step.bus_block_ns};
            const double score = trial.bus_block_ns < 0 ? 0 : agreement(pairs, trial);
            if (score > best) {
                best = score;
                *spin = trial;
            }
        }
    }
    return best;
}

double vesper_fit_rotation(const GArray *sightings, const vesper_layout *layout, vesper_spin *spin)
{
    g_autoptr(GArray) pairs = find_pairs(sightings, layout);
    if (pairs->len == 0)
        return 0;
    /* Speeds within 3% of the stated one, and buses of up to 1/20 turn a block. */
    vesper_spin step = {spin->revolution_ns / 1000, spin->revolution_ns / 1000};
    spin->bus_block_ns = 25 * step.bus_block_ns;
    double best = scan(pairs, spin, step, 30, 25);
    for (int32_t round = 0; round < 5; round++) {
        step = (vesper_spin){step.revolution_ns / 3, step.bus_block_ns / 3};
        best = scan(pairs, spin, step, 3, 3);
    }
    return best / sqrt(pairs->len / 2.0);
}
