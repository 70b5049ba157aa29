/* The image formats: .lnx, LNX2, BLL's .o, and a bare dump. */
#ifndef CART_FORMATS_H
#define CART_FORMATS_H

#include "core/cart/cart.h"

enum cart_format format_of(struct byte_view file);
/* Fills in what the header of the cart's own image says, except for the banks. */
bool format_read_header(ml_cart *cart, ml_error *error);
/* Divides the image into banks. To be done again if `audin_banking` is changed. */
void format_lay_out_banks(ml_cart *cart);

#endif
