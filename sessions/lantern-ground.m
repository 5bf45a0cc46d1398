/* Lantern Ground. A cello walks four bars in D minor, six times. A harp spreads the chords, and
   a flute's tune is chased by an oboe, an octave down and one round of the ground behind. */

Number rounds = 6;

Sequence harmony() {
    return minor(D3w) + major(Bb2w) + major(F3w) + major(C3w);
}

Sequence walk(Chord chord) {
    Note root = chord[0] .- 12;
    root.duration = 6;
    return (root as Sequence) + (chord[2] .- 12 - 14) + (root + 2);
}

/* Up the chord and down again, in eighths. */
Sequence ripple(Chord chord) {
    Sequence wave;
    Number i;
    chord.duration = 2;
    chord = (chord + (chord[0] .+ 12) + (chord[1] .+ 12)) .+ 12;
    for (i = 0; i < 8; i = i + 1) {
        if (i < 5) wave = wave + chord[i];
        else wave = wave + chord[8 - i];
    }
    return wave;
}

Sequence tune() {
    Sequence t;
    t = t + (A5h + 4) + G5 + F5h + D5h + C5 + F5 + A5 + C6 + (G5h + 4) + R;
    t = t + F5 + E5e + F5e + D5h + D5e + F5e + Bb5 + A5 + G5 + (A5 + 2) + G5e + F5 + C5 + E5h + G5h;
    t = t + Re + D6e + C6e + A5e + F5 + A5 + Bb5e + A5e + G5e + F5e + D6h;
    t = t + C6e + A5e + F5e + A5e + C6 + A5 + G5e + F5e + E5e + D5e + E5h;
    return t + F5w + F5h + D5h + F5h + A5h + G5h + E5h;
}

main() {
    Sequence chords = harmony();
    Sequence bass;
    Sequence harp;
    Sequence flute;
    Sequence oboe;
    Number bar;

    for (bar = 0; bar < 4 * rounds; bar = bar + 1) {
        bass = bass + walk(chords[bar % 4] .+ 12 * (bar % 4 == 1));
        harp = harp + ripple(chords[bar % 4]);
    }
    flute.current = 64;
    oboe.current = 128;

    set_tempo(96);
    set_instrument("Cello");
    play(bass + D2w);
    set_instrument("Orchestral Harp");
    play(harp + (major(D4w) + D5));
    set_instrument("Flute");
    play(flute + tune() + A5w + Bb5w + A5w + G5w + F#5w);
    set_instrument("Oboe");
    play(oboe + tune() .- 12 + D4w);
}
