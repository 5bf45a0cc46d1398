"""The built-in synthesizer: voices, instruments, effects, samples and the audio device."""
