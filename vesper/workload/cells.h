/* Takes the cells of a trace's line from left to right, as text or as numbers.
 * Start with `vesper_cells cells = {.at = line, .separator = ','};`. The line is
 * cut up in place. */
#ifndef VESPER_WORKLOAD_CELLS_H
#define VESPER_WORKLOAD_CELLS_H

#include <stdint.h>

#include "vesper/error.h"

typedef struct {
    char *at;           /* NULL once the last cell is taken */
    char separator;     /* ' ' stands for any run of blanks */
    bool decimal_comma; /* the file is known to use it, so 1,250 is not ambiguous */
} vesper_cells;

/* The next cell without its quotes and outer blanks, or NULL after the last. */
char *vesper_cells_text(vesper_cells *cells);

/* Stores up to `limit` cells and returns how many. */
size_t vesper_cells_split(vesper_cells *cells, char **texts, size_t limit);

/* A number of 0 or more, times 10^decimals (0 to 9). With no decimals it must be
 * whole. `what` names it in messages. */
bool vesper_cell_number(const char *text, bool decimal_comma, const char *what, int32_t decimals,
                        int64_t *value, vesper_error *error);

/* Whether the text is written like a number, whatever its sign or size. */
bool vesper_cell_is_number(const char *text);

/* Takes the next cell as vesper_cell_number would, if it is bare digits with
 * perhaps a point; otherwise it takes nothing. Nearly all cells are such, and
 * reading them in one pass, inline, is what makes replay fast. */
static inline bool vesper_cells_plain_number(vesper_cells *cells, int32_t decimals, int64_t *value)
{
    char *at = cells->at;
    uint64_t number = 0;
    for (uint8_t digit; (digit = (uint8_t)(*at - '0')) <= 9; at++)
        number = number * 10 + digit;
    if (at == cells->at || at - cells->at + decimals > 18)
        return false;
    if (*at == '.' && !cells->decimal_comma) {
        for (at++; decimals > 0 && (uint8_t)(*at - '0') <= 9; decimals--)
            number = number * 10 + (uint8_t)(*at++ - '0');
        while (*at == '0')
            at++;
    }
    if (*at != cells->separator && *at != '\0')
        return false;
    for (; decimals > 0; decimals--)
        number *= 10;
    cells->at = *at ? at + 1 : NULL;
    *value = (int64_t)number;
    return true;
}

#endif
