/* An Atari Lynx.
 *
 * Make a cart from an image, put it in a console, and run the console in slices of emulated
 * time. The library touches no file, clock or global, so consoles are independent and every
 * run is repeatable, however it is sliced. A function that takes an ml_error fills it in when
 * it fails; the pointer may be NULL.
 *
 * No NULL makes a function crash. One that can fail does so, and says why. Any other does nothing,
 * and returns 0, false, NULL, an empty text or ML_STOP_REQUESTED. */
#ifndef MATHLAND_LYNX_H
#define MATHLAND_LYNX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    ML_TICKS_PER_SECOND = 16000000,
    ML_LONGEST_FRAME_TICKS = ML_TICKS_PER_SECOND / 25,
    ML_SCREEN_WIDTH = 160,
    ML_SCREEN_HEIGHT = 102,
    ML_SAMPLE_RATE = 48000,
    ML_RAM_SIZE = 65536,
    ML_BOOT_ROM_SIZE = 512,
};

typedef struct ml_cart ml_cart;
typedef struct ml_lynx ml_lynx;
typedef struct ml_cable ml_cable;

typedef struct ml_error {
    char message[256];
} ml_error;

const char *ml_version(void);

/* Carts */

/* Which edge of the screen is at the top when the console is held upright, as in a .lnx header. */
typedef enum ml_rotation {
    ML_ROTATE_NONE,
    ML_ROTATE_LEFT,
    ML_ROTATE_RIGHT,
    ML_ROTATE_HALF,
} ml_rotation;

typedef enum ml_eeprom {
    ML_EEPROM_NONE,
    ML_EEPROM_93C46,
    ML_EEPROM_93C56,
    ML_EEPROM_93C66,
    ML_EEPROM_93C76,
    ML_EEPROM_93C86,
} ml_eeprom;

/* Copies a .lnx, headerless or BLL .o image; the content decides which it is. */
ml_cart *ml_cart_new(const void *image, size_t size, ml_error *error);
void ml_cart_free(ml_cart *cart);
/* False, with the reason, if the boot ROM is certain to reject the image: it is damaged, or no
 * cart at all. ml_cart_new accepts such an image, because another boot ROM may load it. */
bool ml_cart_check(const ml_cart *cart, ml_error *error);
/* The name in the cart's header, in printable ASCII; empty if it has none. */
const char *ml_cart_name(const ml_cart *cart);
/* The CRC-32 of the whole image, with its header. */
uint32_t ml_cart_crc(const ml_cart *cart);
ml_rotation ml_cart_rotation(const ml_cart *cart);
/* These supply what a header lacks. Call them before the cart goes into a console. */
void ml_cart_set_rotation(ml_cart *cart, ml_rotation rotation);
void ml_cart_set_eeprom(ml_cart *cart, ml_eeprom chip, bool byte_wide);
/* Whether the level on AUDIN selects between two sets of banks. */
void ml_cart_set_audin_banking(ml_cart *cart, bool banking);

/* Consoles */

typedef enum ml_model { ML_LYNX_1 = 1, ML_LYNX_2 = 2 } ml_model;

/* Makes a console that has just been switched on. The cart must outlive it, and may be shared. */
ml_lynx *ml_lynx_new(const ml_cart *cart, ml_model model, ml_error *error);
void ml_lynx_free(ml_lynx *lynx);
/* Switches off and on: time restarts at 0. The EEPROM, assumptions and boot ROM stay. */
void ml_lynx_reset(ml_lynx *lynx);
/* Replaces the built-in boot ROM, and resets. */
bool ml_lynx_set_boot_rom(ml_lynx *lynx, const void *rom, size_t size, ml_error *error);
/* Selects a math assumption, given as NAME=VALUE. `power-on` shows after the next reset. */
bool ml_lynx_assume(ml_lynx *lynx, const char *setting, ml_error *error);

typedef struct ml_warning {
    const char *name; /* a fixed word, for scripts */
    char message[256];
} ml_warning;

/* Gives the reasons why the cart may not run as its author meant, counted from 0; false after the
 * last. A run may add to the end of the list. */
bool ml_lynx_warning(const ml_lynx *lynx, unsigned index, ml_warning *warning);

/* Running */

typedef enum ml_stop {
    ML_STOP_TIME,      /* the given tick was reached; the last instruction may end after it */
    ML_STOP_FRAME,     /* a picture was completed */
    ML_STOP_REQUESTED, /* a callback called ml_lynx_stop */
} ml_stop;

ml_stop ml_lynx_run(ml_lynx *lynx, uint64_t until_tick);
/* Runs to the end of a picture, or for ML_LONGEST_FRAME_TICKS if the program makes none. */
ml_stop ml_lynx_run_frame(ml_lynx *lynx);
/* Runs one instruction, or the entry to an interrupt handler. If that puts the CPU to sleep, it
 * runs on until the CPU wakes, for at most ML_LONGEST_FRAME_TICKS. */
ml_stop ml_lynx_step(ml_lynx *lynx);
void ml_lynx_stop(ml_lynx *lynx);
uint64_t ml_lynx_ticks(const ml_lynx *lynx);
uint64_t ml_lynx_frames(const ml_lynx *lynx);

/* Picture, sound and buttons */

/* The last complete picture, unrotated, as rows of 0x00RRGGBB. Valid until the next run. */
const uint32_t *ml_lynx_picture(const ml_lynx *lynx);
/* The length of a frame as the program has set it, or 0 while the display timers stand still. */
uint64_t ml_lynx_frame_ticks(const ml_lynx *lynx);
/* Takes up to `capacity` left-right pairs and returns how many. Unread sound older than
 * 1/10 s may be dropped. */
size_t ml_lynx_read_sound(ml_lynx *lynx, int16_t *pairs, size_t capacity);

enum {
    ML_BUTTON_A = 1 << 0,
    ML_BUTTON_B = 1 << 1,
    ML_BUTTON_OPTION_2 = 1 << 2,
    ML_BUTTON_OPTION_1 = 1 << 3,
    ML_BUTTON_RIGHT = 1 << 4,
    ML_BUTTON_LEFT = 1 << 5,
    ML_BUTTON_DOWN = 1 << 6,
    ML_BUTTON_UP = 1 << 7,
    ML_BUTTON_PAUSE = 1 << 8,
};

/* Directions are those of the unrotated console, with the pad on the left. */
void ml_lynx_set_buttons(ml_lynx *lynx, unsigned held);

/* The CPU and its memory */

typedef struct ml_registers {
    uint16_t pc;
    uint8_t a, x, y, s, p; /* bits 4 and 5 of `p` always read as 1 */
} ml_registers;

/* Use these two between runs, and not from a callback. */
ml_registers ml_lynx_registers(const ml_lynx *lynx);
void ml_lynx_set_registers(ml_lynx *lynx, ml_registers registers);

/* ML_RAM_SIZE bytes, at one address for the console's life. */
uint8_t *ml_lynx_ram(ml_lynx *lynx);
/* What the CPU would read now. Looking changes nothing. */
uint8_t ml_lynx_peek(const ml_lynx *lynx, uint16_t address);
/* Writes as the CPU would, with the same effects on the hardware, but in no time. */
void ml_lynx_poke(ml_lynx *lynx, uint16_t address, uint8_t value);
/* The EEPROM's contents, at one address for the console's life; NULL if the cart has none. */
uint8_t *ml_lynx_eeprom(ml_lynx *lynx, size_t *size);
/* All that the cart keeps while switched off, at one address for the console's life: its EEPROM,
 * and then any saved RAM that an LNX2 header declares. NULL if it has neither. */
uint8_t *ml_lynx_saved_memory(ml_lynx *lynx, size_t *size);

/* Save states */

/* The same for every state of one console. */
size_t ml_lynx_state_size(const ml_lynx *lynx);
bool ml_lynx_save_state(ml_lynx *lynx, void *state, size_t size, ml_error *error);
/* A state that is damaged or from another cart is refused, and the console stays as it was. */
bool ml_lynx_load_state(ml_lynx *lynx, const void *state, size_t size, ml_error *error);

/* ComLynx */

typedef void ml_byte_handler(void *context, uint8_t byte);

/* The handler gets each byte that this console has sent. */
void ml_lynx_on_serial(ml_lynx *lynx, ml_byte_handler *handler, void *context);
/* Queues bytes from a device on the wire, which sends them at the console's own rate and parity.
 * Returns how many found room. */
size_t ml_lynx_send_serial(ml_lynx *lynx, const void *bytes, size_t count);

/* A cable joins consoles, which must outlive it and are then run only through it. */
ml_cable *ml_cable_new(void);
void ml_cable_free(ml_cable *cable);
bool ml_cable_attach(ml_cable *cable, ml_lynx *lynx, ml_error *error);
/* Runs all consoles in step. Time and frames are those of the first one attached. */
ml_stop ml_cable_run(ml_cable *cable, uint64_t until_tick);

/* Pins, and the development hardware of Epyx's prototypes */

typedef enum ml_pin {
    ML_PIN_EXTERNAL_POWER, /* in: a mains adapter is plugged in */
    ML_PIN_AUDIN,          /* in: the level that the cart puts on AUDIN when nothing drives it */
    ML_PIN_NMI,            /* in: true pulls the parallel port's SEL line low */
    ML_PIN_PARALLEL_BUSY,  /* in */
    ML_PIN_PAPER_OUT,      /* out */
    ML_PIN_POWER,          /* out: false once the program has asked to be switched off */
    ML_PIN_COMLYNX_PLUG,   /* in: a plug is in the ComLynx socket, as it is on any ml_cable */
} ml_pin;

void ml_lynx_set_pin(ml_lynx *lynx, ml_pin pin, bool level);
bool ml_lynx_pin(const ml_lynx *lynx, ml_pin pin);
/* Each returns false if the port points the other way, or has no room or no byte. */
bool ml_lynx_parallel_send(ml_lynx *lynx, uint8_t byte);
bool ml_lynx_parallel_receive(ml_lynx *lynx, uint8_t *byte);
/* The handler gets each byte written to the Howie address; reads there give the reply. */
void ml_lynx_on_howie(ml_lynx *lynx, ml_byte_handler *handler, void *context);
void ml_lynx_set_howie_reply(ml_lynx *lynx, uint8_t reply);

#ifdef __cplusplus
}
#endif

#endif
