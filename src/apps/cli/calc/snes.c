/* What `mathland calc snes` prints. */
#include "tools/calc/snes.h"
#include "apps/cli/calc/calc.h"
#include "support/text/json.h"

static void print_alu(const struct snes_answer *answer)
{
    const struct snes_reading *reading = &answer->reading;
    printf("RDMPY   %04X  %u\nRDDIV   %04X  %u\ncycles  %u", reading->rdmpy, reading->rdmpy,
           reading->rddiv, reading->rddiv, answer->cycles);
    if (answer->valid_after < answer->cycles)
        printf(", but valid after %u: WRMPYA's top bits are zero", answer->valid_after);
    putchar('\n');
    if (answer->unit == SNES_CALC_DIVIDER && answer->right == 0)
        puts("quirk   a zero divisor gives $FFFF, and leaves the dividend as the remainder");
    for (size_t i = 0; i < reading->hazard_count; i++) {
        const ml_snes_hazard *hazard = &reading->hazards[i];
        printf("hazard  %s, %u cycle%s too soon: %s\n        remedy: %s\n", hazard->name,
               hazard->cycles_early, hazard->cycles_early == 1 ? "" : "s", hazard->effect,
               hazard->remedy);
    }
}

static void print_steps(const struct snes_answer *answer)
{
    if (answer->unit == SNES_CALC_PPU) {
        puts("\nThere are no steps: the product is there at once.");
        return;
    }
    puts("\ncycle  RDDIV  RDMPY");
    for (unsigned wait = 0; wait <= answer->cycles; wait++) {
        const struct snes_reading *step = &answer->steps[wait];
        printf("%5u  %04X   %04X   %s\n", wait, step->rddiv, step->rdmpy,
               step->early       ? "early"
               : step->restarted ? "corrupt"
                                 : "valid");
    }
}

static void print_text(const struct snes_answer *answer, bool steps)
{
    bool divide = answer->unit == SNES_CALC_DIVIDER;
    printf("%s %d %s %d %s %d", answer->name, answer->left, divide ? "/" : "x", answer->right,
           answer->reading.hazard_count ? "reads as" : "=", answer->result);
    if (divide)
        printf(", remainder %u", answer->reading.rdmpy);
    putchar('\n');
    if (answer->unit == SNES_CALC_PPU)
        printf("MPY     %06X  %d\ncycles  0\n", answer->reading.mpy, answer->result);
    else
        print_alu(answer);
    if (steps)
        print_steps(answer);
}

static json_t *registers_json(const struct snes_answer *answer, const struct snes_reading *reading)
{
    if (answer->unit == SNES_CALC_PPU)
        return json_pack("{si}", "mpy", (int)reading->mpy);
    return json_pack("{si si}", "rddiv", (int)reading->rddiv, "rdmpy", (int)reading->rdmpy);
}

static json_t *steps_json(const struct snes_answer *answer)
{
    json_t *steps = json_array();
    for (unsigned wait = 0; wait <= answer->cycles; wait++) {
        json_t *row = json_pack("{si sb}", "cycle", (int)wait, "early", answer->steps[wait].early);
        json_object_update_new(row, registers_json(answer, &answer->steps[wait]));
        json_array_append_new(steps, row);
    }
    return steps;
}

static void print_json(const struct snes_answer *answer, bool steps)
{
    json_t *hazards = json_array();
    for (size_t i = 0; i < answer->reading.hazard_count; i++) {
        const ml_snes_hazard *hazard = &answer->reading.hazards[i];
        json_array_append_new(hazards,
                              json_pack("{ss si ss ss}", "hazard", hazard->name, "cycles_early",
                                        (int)hazard->cycles_early, "effect", hazard->effect,
                                        "remedy", hazard->remedy));
    }
    json_t *report =
        json_pack("{ss ss si si si si si so}", "chip", "snes", "op", answer->name, "left",
                  answer->left, "right", answer->right, "result", answer->result, "cycles",
                  (int)answer->cycles, "valid_after", (int)answer->valid_after, "hazards", hazards);
    json_object_update_new(report, registers_json(answer, &answer->reading));
    if (steps)
        json_object_set_new(report, "steps", steps_json(answer));
    json_print_line(report);
}

bool show_snes(const struct calc_request *request, struct calc_style style, ml_error *error)
{
    struct snes_answer answer;
    if (!calc_snes(request, &answer, error))
        return false;
    (style.json ? print_json : print_text)(&answer, style.steps);
    return true;
}
