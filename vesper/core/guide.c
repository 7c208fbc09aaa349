#include "guide.h"

void vesper_guide_init(vesper_guide *guide, const vesper_curve *curve)
{
    guide->curve = curve;
    guide->shift = 0;
    while (curve->samples[curve->count - 1].x >> guide->shift >= VESPER_GUIDE_PARTS) {
        guide->shift++;
    }
    uint32_t sample = 0;
    for (uint64_t part = 0; part <= VESPER_GUIDE_PARTS; part++) {
        while (sample + 1 < curve->count && curve->samples[sample + 1].x >> guide->shift < part) {
            sample++;
        }
        guide->first[part] = sample;
    }
}
