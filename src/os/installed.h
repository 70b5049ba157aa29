/* The carts and logs that come with Mathland, which a bare name finds from any folder. */
#ifndef OS_INSTALLED_H
#define OS_INSTALLED_H

/* Each returns a path for the caller to free; or NULL if the name is not installed, or is that of
 * a file here. MATHLAND_CARTS and MATHLAND_LOGS replace the installed folders. */
char *installed_cart(const char *name);
char *installed_log(const char *name);

#endif
