#include "observers/operations.h"
