/* Files that are found from any folder: the carts and logs that come with Mathland, and the
 * user's own settings. */
#ifndef OS_INSTALLED_H
#define OS_INSTALLED_H

/* Each returns a path for the caller to free; or NULL if the name is not installed, or is that of
 * a file here. MATHLAND_CARTS and MATHLAND_LOGS replace the installed folders. */
char *installed_cart(const char *name);
char *installed_log(const char *name);
/* The folder of the manual's pages, or MATHLAND_MANUAL, for the caller to free. */
char *installed_manual(void);

/* Where the user's own file of this name belongs, for the caller to free; NULL if there is no such
 * place. Settings go in $XDG_CONFIG_HOME/mathland, ~/.config/mathland or %APPDATA%\Mathland; what
 * the program remembers, in $XDG_STATE_HOME, ~/.local/state or %LOCALAPPDATA% likewise. On macOS,
 * ~/Library/Application Support/Mathland takes the place of both folders under ~. */
char *user_settings_path(const char *name);
char *user_state_path(const char *name);
/* The user's home folder, or NULL. */
const char *user_home(void);

#endif
