#include "apps/cli/command.h"
#include "core/cart/cart.h"
#include "program/symbols/symbols.h"
#include "support/text/json.h"
#include "support/text/text.h"

static void print_row(const char *label, const char *format, ...) PRINTF_LIKE(2, 3);

static void print_row(const char *label, const char *format, ...)
{
    char value[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    printf("%-10s", label);
    text_print(stdout, value);
    putchar('\n');
}

static bool is_declared(const struct cart_bank *bank)
{
    return bank->kind != BANK_ABSENT && bank->kind != BANK_ASSUMED_RAM;
}

static const char *kind_name(const struct cart_bank *bank)
{
    return bank->kind == BANK_ROM ? "ROM" : bank->kind == BANK_RAM ? "RAM" : "saved RAM";
}

static void print_bank(const ml_cart *cart, unsigned number, unsigned audin)
{
    const struct cart_bank *bank = &cart->banks[number][audin];
    const char *label = number ? "Bank 1" : "Bank 0";
    if (cart->format == CART_FORMAT_LNX2)
        print_row(label, "%s, in %u blocks of %u bytes%s", kind_name(bank), bank->blocks,
                  bank->block_size, audin ? ", while AUDIN is high" : "");
    else if (!audin)
        print_row(label, "%zu KiB, in blocks of %u bytes%s", bank_size(bank) / 1024,
                  bank->block_size, cart->audin_banking ? ", twice over by AUDIN" : "");
}

static void print_contents(const ml_cart *cart)
{
    if (cart->format == CART_FORMAT_BLL) {
        print_row("Program", "%zu bytes at $%04X", cart->program.size, cart->load_address);
        return;
    }
    for (unsigned number = 0; number < CART_BANKS; number++)
        for (unsigned audin = 0; audin < CART_AUDIN_LEVELS; audin++)
            if (is_declared(&cart->banks[number][audin]))
                print_bank(cart, number, audin);
    if (cart->loader_blocks)
        print_row("Loader", "%u encrypted block%s", cart->loader_blocks,
                  cart->loader_blocks == 1 ? "" : "s");
}

static unsigned eeprom_width(const ml_cart *cart)
{
    return cart->eeprom == ML_EEPROM_NONE ? 0 : cart->eeprom_byte_wide ? 8 : 16;
}

static void print_text(const struct session *session)
{
    const ml_cart *cart = session->cart;
    print_row("File", "%s", session->path);
    print_row("Format", "%s", cart_format_name(cart->format));
    if (*cart->name)
        print_row("Name", "%s", cart->name);
    if (*cart->maker)
        print_row("Maker", "%s", cart->maker);
    print_row("Size", "%zu bytes", cart->file_size);
    print_row("CRC-32", "%08X", cart->file_crc);
    print_contents(cart);
    print_row("Rotation", "%s", rotation_name(cart->rotation));
    if (eeprom_width(cart))
        print_row("EEPROM", "%s, %u bits wide", cart_eeprom_name(cart->eeprom), eeprom_width(cart));
    else
        print_row("EEPROM", "none");
    if (symbols_path(session->symbols))
        print_row("Symbols", "%zu, from %s", symbols_count(session->symbols),
                  symbols_path(session->symbols));
    for (enum cart_repair repair = 0; repair < CART_REPAIR_COUNT; repair++)
        if (cart->repairs[repair])
            print_row("Note", "%s", cart_repair_text(repair));
    ml_warning warning;
    for (unsigned i = 0; ml_lynx_warning(session->lynx, i, &warning); i++)
        print_row("Warning", "%s", warning.message);
}

static json_t *banks_json(const ml_cart *cart)
{
    json_t *banks = json_array();
    for (unsigned number = 0; number < CART_BANKS; number++) {
        for (unsigned audin = 0; audin < CART_AUDIN_LEVELS; audin++) {
            const struct cart_bank *bank = &cart->banks[number][audin];
            if (is_declared(bank))
                json_array_append_new(banks, json_pack("{si si ss si si}", "bank", (int)number,
                                                       "audin", (int)audin, "kind", kind_name(bank),
                                                       "blocks", (int)bank->blocks, "block_size",
                                                       (int)bank->block_size));
        }
    }
    return banks;
}

static json_t *warnings_json(const ml_lynx *lynx)
{
    json_t *names = json_array();
    ml_warning warning;
    for (unsigned i = 0; ml_lynx_warning(lynx, i, &warning); i++)
        json_array_append_new(names, json_string(warning.name));
    return names;
}

static void print_json(const struct session *session)
{
    const ml_cart *cart = session->cart;
    json_t *block_sizes = json_array(), *notes = json_array();
    for (size_t i = 0; i < CART_BANKS; i++) {
        const struct cart_bank *bank = &cart->banks[i][0];
        json_array_append_new(block_sizes, json_integer(is_declared(bank) ? bank->block_size : 0));
    }
    for (enum cart_repair repair = 0; repair < CART_REPAIR_COUNT; repair++)
        if (cart->repairs[repair])
            json_array_append_new(notes, json_string(cart_repair_name(repair)));
    char crc[sizeof "12345678"];
    snprintf(crc, sizeof crc, "%08X", cart->file_crc);
    json_print_line(json_pack(
        "{so ss so so sI ss so sb si so ss ss si so so so so}", "file",
        json_safe_text(session->path), "format", cart_format_name(cart->format), "name",
        json_safe_text(cart->name), "maker", json_safe_text(cart->maker), "size",
        (json_int_t)cart->file_size, "crc32", crc, "block_sizes", block_sizes, "audin_banking",
        cart->audin_banking, "loader_blocks", (int)cart->loader_blocks, "load_address",
        cart->format == CART_FORMAT_BLL ? json_integer(cart->load_address) : json_null(),
        "rotation", rotation_name(cart->rotation), "eeprom", cart_eeprom_name(cart->eeprom),
        "eeprom_width", (int)eeprom_width(cart), "symbols",
        json_safe_text(symbols_path(session->symbols)), "notes", notes, "banks", banks_json(cart),
        "warnings", warnings_json(session->lynx)));
}

static enum status describe_cart(const struct arguments *arguments)
{
    struct session_options options = option_session(arguments);
    options.without_save = options.without_cart_warnings = true;
    ml_error error;
    struct session *session = session_open(arguments->operands[0], &options, &error);
    if (!session)
        return refuse(&error);
    if (option_given(arguments, "--json"))
        print_json(session);
    else
        print_text(session);
    session_close(session);
    return STATUS_OK;
}

const struct command info_command = {
    .name = "info",
    .operands = "CART",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Describe a cart",
    .shared_options = TAKES_MACHINE | TAKES_HEADER | TAKES_JSON,
    .run = describe_cart,
};
