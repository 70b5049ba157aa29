/* SDL2, loaded when a window is first wanted. Linking it would load some fifty libraries into
 * every headless command. sdl.Init is SDL_Init, and so on. */
#ifndef SDL_LIBRARY_H
#define SDL_LIBRARY_H

#define SDL_MAIN_HANDLED
#include <SDL.h>
#include <mathland/lynx.h>

// clang-format off
#define LIBRARY_FUNCTIONS(X) \
    X(InitSubSystem) X(Quit) X(SetHint) X(GetError) X(free) X(PollEvent) \
    X(GetCurrentVideoDriver) X(GetDisplayUsableBounds) X(ShowCursor) X(StopTextInput) \
    X(CreateWindow) X(DestroyWindow) X(GetWindowFlags) X(GetWindowSize) X(SetWindowSize) \
    X(GetWindowPosition) X(SetWindowPosition) X(GetWindowDisplayIndex) \
    X(SetWindowMinimumSize) X(SetWindowTitle) X(SetWindowFullscreen) X(ShowWindow) \
    X(CreateRenderer) X(DestroyRenderer) X(GetRendererOutputSize) X(SetRenderDrawColor) \
    X(RenderClear) X(RenderCopy) X(RenderReadPixels) X(RenderPresent) \
    X(CreateTexture) X(DestroyTexture) X(UpdateTexture) \
    X(SetTextureBlendMode) \
    X(OpenAudioDevice) X(CloseAudioDevice) X(PauseAudioDevice) X(GetAudioDeviceStatus) \
    X(QueueAudio) X(GetQueuedAudioSize) \
    X(GetKeyFromScancode) X(GetKeyName) X(GetScancodeName) \
    X(GetKeyFromName) X(GetScancodeFromKey) X(GetScancodeFromName) \
    X(GameControllerGetButtonFromString) X(GameControllerGetAxisFromString) \
    X(IsGameController) X(GameControllerOpen) X(GameControllerClose) X(GameControllerName) \
    X(GameControllerGetAttached) X(GameControllerGetButton) X(GameControllerGetAxis)
// clang-format on

struct sdl {
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a member's name */
#define LIBRARY_MEMBER(name) __typeof__(SDL_##name) *name;
    LIBRARY_FUNCTIONS(LIBRARY_MEMBER)
#undef LIBRARY_MEMBER
};

extern struct sdl sdl;

bool library_load(ml_error *error);

#endif
