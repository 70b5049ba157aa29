/* Why a cart may not run as its author meant. None of these keeps it from running. */
#ifndef CART_WARNINGS_H
#define CART_WARNINGS_H

#include "core/cart/slot.h"

/* As ml_lynx_warning. */
bool cart_warning(const ml_cart *cart, const struct cart_slot *slot, ml_model model, unsigned index,
                  ml_warning *warning);

#endif
