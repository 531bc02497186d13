/*
 * The kernel's arithmetic as a program, for processors that the tests' Python does not run on.
 * It reads packed rules and ROWS positions of one size, and prints each job's answers as JSON.
 */
#include <stdio.h>
#include <string.h>

#include "../solvers/kernel/chance/query.h"

enum { ROWS = 21 };

static bool go_on(void *context) { return context; }

static void print_bytes(const uint8_t *bytes, int size)
{
    for (int i = 0; i < size; i++)
        printf("%c%d", i ? ',' : '[', bytes[i]);
    puts("]");
}

int main(void)
{
    static struct {
        struct rules rules;
        uint8_t job, hands[ROWS][KINDS], kbs[ROWS][KINDS];
        struct {
            uint8_t bounds[KINDS + 1], nearest, draws, may_decline;
        } searches[ROWS];
    } in;
    static struct symbols symbols;
    const struct path *path = usable_paths();
    if (fread(&in, sizeof in, 1, stdin) != 1)
        return 1;
    make_symbols(&symbols);

    uint8_t numbers[ROWS * KINDS], tiles[ROWS * KINDS];
    path->many(&(struct batch){DEFICIENCY, ROWS, *in.hands, *in.kbs, numbers, tiles}, &in.rules);
    print_bytes(numbers, ROWS);
    path->many(&(struct batch){in.job, ROWS, *in.hands, *in.kbs, numbers, tiles}, &in.rules);
    print_bytes(tiles, ROWS * KINDS);

    for (int row = 0; row < ROWS; row++) {
        uint8_t hand[PADDED] = {0}, kb[PADDED] = {0};
        struct outlook outlooks[KINDS];
        struct answer answer = {0};
        memcpy(hand, in.hands[row], KINDS);
        memcpy(kb, in.kbs[row], KINDS);
        path->one(DEFICIENCY, hand, kb, &in.rules, outlooks);
        printf("[%d, [", outlooks->cost);
        for (int i = 0, all = path->one(in.job, hand, kb, &in.rules, outlooks); i < all; i++)
            printf("%s[%d, %llu]", i ? "," : "", outlooks[i].cost,
                   (unsigned long long)outlooks[i].useful);
        path->chances(&(struct query){hand, kb, &in.rules, in.searches[row].bounds,
                                      in.searches[row].nearest, in.searches[row].draws,
                                      in.searches[row].may_decline, 100000, &symbols, go_on, NULL},
                      &answer);
        printf("], [%d", __builtin_popcountll(answer.valued));
        for (int kind = 0; kind <= NO_DISCARD; kind++)
            if (answer.valued >> kind & 1)
                printf(", %g, %g", answer.win[kind], answer.ready[kind]);
        puts("]]");
    }
    return 0;
}
