/* The RetroPad as the Lynx's buttons. */
#ifndef LIBRETRO_JOYPAD_H
#define LIBRETRO_JOYPAD_H

/* Tells the front end what each button does, and plugs the pad in. */
void joypad_describe(void);
/* Polls, and returns ML_BUTTON_ bits, with the directions that the player sees. */
unsigned joypad_read(void);

#endif
