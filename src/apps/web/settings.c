/* The settings that the page has menus for. */
#include "apps/web/web.h"

#include "apps/web/request.h"
#include "tools/session/settings.h"

static json_t *choice_json(const char *value, const char *label)
{
    return json_pack("{ss ss}", "value", value, "label", label);
}

static json_t *menu_json(const struct setting *setting)
{
    const struct command_option *option = &setting->option;
    char key[OPTION_WORD_SIZE], help[OPTION_PHRASE_SIZE];
    json_t *choices = json_array();
    if (setting->group == OF_HEADER)
        json_array_append_new(choices, choice_json("", "As the cart says"));
    for (size_t i = 0; option->choices[i]; i++)
        json_array_append_new(choices, choice_json(option->choices[i], setting->labels[i]));
    return json_pack("{ss ss ss so}", "key", option_key(option, key), "title", setting->title,
                     "help", option_sentence(option, help), "choices", choices);
}

char *web_settings(void)
{
    json_t *menus = json_array();
    for (size_t i = 0; i < SETTING_COUNT; i++)
        if (console_settings[i].title)
            json_array_append_new(menus, menu_json(&console_settings[i]));
    return answer_with(menus);
}
