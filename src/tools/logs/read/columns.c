#include "tools/logs/read/columns.h"

#include "support/os/memory.h"
#include "support/text/text.h"
#include "tools/logs/read/tidy.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The words of a heading */

enum sense {
    SAYS_OP = 1 << 0,
    SAYS_IN = 1 << 1,
    SAYS_OUT = 1 << 2,
    SAYS_HEX = 1 << 3,
    SAYS_DECIMAL = 1 << 4,
    SAYS_FACTOR = 1 << 5,
    SAYS_LITTLE = 1 << 6,   /* nothing that matters here */
    SAYS_REMARK = 1 << 7,   /* its cells are no values, whatever they look like */
    SAYS_NOT_READ = 1 << 8, /* its values are not what the console gave, or cannot be parsed */
    SAYS_UNKNOWN = 1 << 9,
    SAYS_TWO_REGISTERS = 1 << 10,
};

static const struct heading_word {
    const char *words; /* each has a space on both sides */
    unsigned sense;
    enum column_subject subject;
    const char *place;
} vocabulary[] = {
    {" OP OPERATION OPCODE OPERATOR ", SAYS_OP, OF_REGISTER, NULL},
    {" IN INPUT BEFORE WRITE WRITTEN INITIAL ", SAYS_IN, OF_REGISTER, NULL},
    {" OUT OUTPUT RESULT ANSWER AFTER READ OBSERVED MEASURED ACTUAL GOT ", SAYS_OUT, OF_REGISTER,
     NULL},
    {" DIVIDEND NUMERATOR ", SAYS_IN, OF_REGISTER, "EFGH"},
    {" DIVISOR DENOMINATOR ", SAYS_IN, OF_REGISTER, "NP"},
    {" MULTIPLICAND ", SAYS_IN | SAYS_FACTOR, OF_REGISTER, "AB"},
    {" MULTIPLIER ", SAYS_IN | SAYS_FACTOR, OF_REGISTER, "CD"},
    {" ACCUMULATOR ACC ", SAYS_LITTLE, OF_REGISTER, "JKLM"},
    {" PRODUCT PROD ", SAYS_OUT, OF_REGISTER, "EFGH"},
    {" QUOTIENT QUOT ", SAYS_OUT, OF_REGISTER, "ABCD"},
    {" REMAINDER REM MODULO MOD ", SAYS_OUT, OF_REMAINDER, "LM"},
    {" SUM ", SAYS_OUT, OF_REGISTER, "JKLM"},
    {" FLAGS ", SAYS_OUT, OF_REGISTER, "SPRSYS"},
    {" OVERFLOW MATHBIT ", SAYS_OUT, OF_OVERFLOW, "SPRSYS"},
    {" CARRY ", SAYS_OUT, OF_CARRY, "SPRSYS"},
    {" HEX HEXADECIMAL ", SAYS_HEX, OF_REGISTER, NULL},
    {" DEC DECIMAL ", SAYS_DECIMAL, OF_REGISTER, NULL},
    {" VALUE REG REGISTER MATH BIT BITS FLAG LAST SIGNED UNSIGNED ", SAYS_LITTLE, OF_REGISTER,
     NULL},
    {" CASE NAME NOTE NOTES COMMENT COMMENTS REMARK REMARKS DESCRIPTION ID NO NR NUMBER INDEX ROW "
     "TEST RUN DATE TIME TIMESTAMP CONSOLE MODEL ",
     SAYS_REMARK, OF_REGISTER, NULL},
    {" EXPECTED EXPECT PREDICTED CALCULATED EMULATED EMULATOR MATHLAND BIN BINARY OCTAL HIGH LOW "
     "HI LO ",
     SAYS_NOT_READ, OF_REGISTER, NULL},
};

struct meaning {
    unsigned sense;
    const struct heading_word *role; /* a word that implies a register */
    char place[LONGEST_PLACE_NAME];  /* a register by its own name */
    bool place_in_brackets;
};

static void take_word(struct meaning *meaning, const char *word, bool in_brackets)
{
    char spaced[LONGEST_PLACE_NAME + 2];
    snprintf(spaced, sizeof spaced, " %s ", word);
    for (const struct heading_word *known = vocabulary; known < vocabulary + COUNT_OF(vocabulary);
         known++) {
        if (!strstr(known->words, spaced))
            continue;
        meaning->sense |= in_brackets ? known->sense & ~(unsigned)SAYS_REMARK : known->sense;
        meaning->role = known->place && !meaning->role ? known : meaning->role;
        return;
    }
    struct chip_place place;
    if (!suzy_chip.find(word, 0, &place, NULL) || (in_brackets && !word[1])) {
        meaning->sense |= in_brackets ? 0 : SAYS_UNKNOWN;
    } else if (!*meaning->place) {
        snprintf(meaning->place, sizeof meaning->place, "%s", word);
        meaning->place_in_brackets = in_brackets;
    } else if (!in_brackets) {
        meaning->sense |= SAYS_TWO_REGISTERS;
    }
}

/* `heading` is in upper case. Bold marks and the like fall away with all other punctuation. */
static struct meaning meaning_of(const char *heading)
{
    struct meaning meaning = {0};
    bool in_brackets = false;
    for (const char *c = heading; *c;) {
        int length = 0;
        while (isalnum((unsigned char)c[length]) || c[length] & 0x80)
            length++;
        char word[LONGEST_PLACE_NAME];
        snprintf(word, sizeof word, "%.*s", length, c);
        if (length)
            take_word(&meaning, word, in_brackets);
        else if (strchr("([)]", *c))
            in_brackets = *c == '(' || *c == '[';
        c += length ? length : 1;
    }
    if (meaning.place_in_brackets && (meaning.role || !(meaning.sense & SAYS_REMARK)))
        meaning.sense &= ~(unsigned)SAYS_UNKNOWN; /* as in "first factor (AB)" */
    return meaning;
}

/* One heading */

/* Takes "_OUT" off a heading, or the same with a space or a hyphen. */
static bool cut_suffix(char *heading)
{
    size_t length = strlen(heading), suffix = strlen("_OUT");
    if (length <= suffix || !strchr("_- ", heading[length - suffix]) ||
        strcmp(heading + length - suffix + 1, "OUT") != 0)
        return false;
    heading[length - suffix] = '\0';
    return true;
}

static void take_meaning(struct column *column, const struct meaning *meaning)
{
    unsigned sense = meaning->sense;
    const char *name = *meaning->place ? meaning->place : meaning->role ? meaning->role->place : "";
    column->is_settled = sense == SAYS_REMARK ||
                         (sense & SAYS_REMARK && !*name && !(sense & (SAYS_OUT | SAYS_NOT_READ)));
    if (sense == SAYS_OP && !*name)
        column->role = COLUMN_OP;
    if (sense & (SAYS_OP | SAYS_REMARK | SAYS_NOT_READ | SAYS_UNKNOWN | SAYS_TWO_REGISTERS) ||
        (!*name && !(sense & SAYS_OUT)))
        return;
    bool observed = sense & SAYS_OUT && !(sense & SAYS_IN);
    column->role = observed ? COLUMN_OBSERVATION : COLUMN_INPUT;
    column->is_wordy = !*meaning->place;
    column->is_factor = column->is_wordy && sense & SAYS_FACTOR;
    if (column->is_wordy && observed)
        column->subject = meaning->role ? meaning->role->subject : OF_RESULT;
    column->radix = sense & SAYS_HEX       ? RADIX_HEX
                    : sense & SAYS_DECIMAL ? RADIX_DECIMAL
                                           : RADIX_USUAL;
    snprintf(column->name, sizeof column->name, "%s", *name ? name : "EFGH");
    suzy_chip.find(column->name, 0, &column->place, NULL);
}

/* Fails for a heading that promises observations of something that is no register. */
static bool classify(const char *heading, struct column *column, ml_error *error)
{
    *column = (struct column){.role = COLUMN_NOTE};
    snprintf(column->heading, sizeof column->heading, "%s", heading);
    char name[128];
    snprintf(name, sizeof name, "%s", heading);
    struct meaning meaning = meaning_of(make_upper_case(name));
    take_meaning(column, &meaning);
    column->is_settled |= strcmp(name, "#") == 0;

    struct chip_place place;
    bool observed = cut_suffix(name);
    column->is_exact = suzy_chip.find(name, 0, &place, error) || strcmp(name, "OP") == 0;
    return !observed || column->role == COLUMN_OBSERVATION;
}

/* The header */

/* Line noise may stick to the front of the first heading. One letter after an accent is no
 * register, though, but the end of a word. */
static bool split_header(char *text, char separator, struct cells *cells,
                         struct text_extent *extents)
{
    make_plain_marks(text);
    if (separator == ' ' ? !cells_split_headings(text, cells, extents)
                         : !cells_split(text, separator, QUOTES_OPEN_CELLS, cells))
        return false;
    char *rest = after_noise(cells->text[0]);
    while (*rest != '#' && ispunct((unsigned char)*rest))
        rest++;
    struct column column;
    if (strlen(rest) > 1 && classify(rest, &column, NULL) && column.is_exact)
        cells->text[0] = rest;
    return true;
}

/* A sentence may well have "a", "result" and "operation" in it, but not much else that is known. */
static bool is_header(const char *text, char separator)
{
    char *copy = allocate_text("%s", text);
    unsigned found[COLUMN_OBSERVATION + 1] = {0}, exact[COLUMN_OBSERVATION + 1] = {0}, unknown = 0;
    struct cells cells;
    struct text_extent extents[MAX_CELLS];
    if (split_header(copy, separator, &cells, extents) &&
        (cells.text[0][0] != '#' || !cells.text[0][1]))
        for (size_t i = 0; i < cells.count; i++) {
            struct column column;
            classify(cells.text[i], &column, NULL);
            found[column.role]++;
            exact[column.role] += column.is_exact;
            unknown += column.role == COLUMN_NOTE && !column.is_settled && *cells.text[i];
        }
    free(copy);
    unsigned known = found[COLUMN_OP] + found[COLUMN_INPUT] + found[COLUMN_OBSERVATION];
    int kinds = !!found[COLUMN_OP] + !!found[COLUMN_INPUT] + !!found[COLUMN_OBSERVATION];
    if (separator == ' ')
        return found[COLUMN_OP] && found[COLUMN_INPUT] && known > 2 * unknown && known > 2 &&
               *text != '#';
    return !!exact[COLUMN_OP] + !!exact[COLUMN_INPUT] + !!exact[COLUMN_OBSERVATION] > 1 ||
           (kinds > 1 && known > 2 && (found[COLUMN_OP] || known > unknown));
}

char columns_separator(const char *text)
{
    char *plain = allocate_text("%s", text);
    make_plain_marks(plain);
    const char *separator = CELL_SEPARATORS;
    while (*separator && !(strchr(plain, *separator) && is_header(plain, *separator)))
        separator++;
    free(plain);
    return *separator;
}

/* A mistyped heading would otherwise drop a whole column from the comparison unseen. */
static void question_note(struct log_parser *parser, struct column *column)
{
    static const char *const usual[] = {"abcd",     "efgh",     "jklm",     "sprsys",
                                        "ab_out",   "cd_out",   "lm_out",   "np_out",
                                        "abcd_out", "efgh_out", "jklm_out", "sprsys_out"};
    struct suggestion suggestion = {.typed = column->heading};
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        suggestion_offer(&suggestion, usual[i]);
    if (!suggestion.best)
        return;
    column->is_settled = true;
    parser_note(parser, parser->line,
                "column '%s' is taken as notes; to use it, call it REGISTER or REGISTER_out",
                column->heading);
}

static bool overlaps(const struct column *column, const char *name)
{
    struct chip_place place;
    return suzy_chip.find(name, 0, &place, NULL) &&
           place.address < column->place.address + column->place.bits / 8 &&
           column->place.address < place.address + place.bits / 8;
}

/* Beside "efgh_out", a column "product" is the writer's own sum, or the same in another form. */
static bool is_outranked(const struct columns *columns, const struct column *column)
{
    size_t factors = 0;
    for (const struct column *other = columns->list; other < columns->list + columns->count;
         other++) {
        factors += other->is_factor;
        if (other->is_exact && other->role == column->role &&
            (column->role == COLUMN_OP || overlaps(other, column->name) ||
             (column->subject == OF_RESULT && overlaps(other, "ABCD"))))
            return true;
    }
    return column->is_factor && factors < 2;
}

static bool names_cases(const char *heading)
{
    char word[8] = "", more[2];
    heading += strspn(heading, "*_`");
    return sscanf(heading, "%7[A-Za-z]%*[*_`]%1s", word, more) == 1 && strlen(heading) < 9 &&
           (strcmp(make_upper_case(word), "CASE") == 0 || strcmp(word, "NAME") == 0);
}

bool columns_parse(struct columns *columns, struct log_parser *parser, char *text, char separator)
{
    struct cells cells;
    split_header(text, separator, &cells, columns->extents);
    columns->count = cells.count;
    columns->separator = separator;
    columns->op = columns->title = MAX_CELLS;
    for (size_t i = 0; i < cells.count; i++) {
        ml_error cause;
        if (!classify(cells.text[i], &columns->list[i], &cause))
            return error_set(parser->error, "column '%.40s': %s", cells.text[i], cause.message);
    }
    for (size_t i = 0; i < cells.count; i++) {
        struct column *column = &columns->list[i];
        if (column->role != COLUMN_NOTE && !column->is_exact && is_outranked(columns, column))
            column->role = COLUMN_NOTE;
        columns->extents[i].holds_prose = column->role == COLUMN_NOTE;
        if (column->role == COLUMN_OP && columns->op != MAX_CELLS)
            return error_set(parser->error, "two columns are called op; rename one");
        if (column->role == COLUMN_OP)
            columns->op = i;
        else if (names_cases(cells.text[i]))
            columns->title = i;
        else if (column->role == COLUMN_NOTE && !column->is_settled)
            question_note(parser, column);
    }
    return columns->op != MAX_CELLS ||
           error_set(parser->error,
                     "the header has no column op; add one that holds mul, smul, mac, smac or div");
}
