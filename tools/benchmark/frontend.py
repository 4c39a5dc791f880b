#!/usr/bin/env python3
"""The front end that a Python user would write, as a baseline for `mira label`.

For each file it decodes the excerpt with libsndfile, resamples it with SciPy and
computes the 96 x 1360 log-Mel spectrogram. It runs no network. It prints the CPU
milliseconds a track, without the time for imports.

usage: frontend.py FILE...        (needs numpy, scipy and soundfile)
"""

import math
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Idle threads would spin, and count as CPU time.

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy import fft, signal

Floats = NDArray[np.float32]

RATE: int = 12_000
SECONDS: int = 29
FRAME: int = 512
HOP: int = 256
FRAMES: int = 1360
BANDS: int = 96


def mel_filters() -> Floats:
    """Triangles of equal area on Slaney's scale, a column for each band."""
    octave_step = math.log(6.4) / 27
    mels = np.linspace(0, 15 + math.log(RATE / 2 / 1000) / octave_step, BANDS + 2)
    edges = np.where(mels < 15, mels * 200 / 3, 1000 * np.exp((mels - 15) * octave_step))
    hertz = fft.rfftfreq(FRAME, 1 / RATE)
    triangles = [np.interp(hertz, edges[b : b + 3], [0, 2 / (edges[b + 2] - edges[b]), 0]) for b in range(BANDS)]
    return np.column_stack(triangles).astype(np.float32)


def excerpt(path: str) -> Floats:
    """29 s of mono sound at 12 kHz, from second 30 of a track longer than a minute."""
    with soundfile.SoundFile(path) as track:
        source_rate: int = track.samplerate
        track.seek(30 * source_rate if track.frames > 60 * source_rate else 0)
        channels: Floats = track.read(SECONDS * source_rate, dtype="float32", always_2d=True)
    # A product is much faster than mean(axis=1), and the baseline should be a fair one.
    shares = np.full(channels.shape[1], 1 / channels.shape[1], dtype=np.float32)
    return np.resize(signal.resample_poly(channels @ shares, RATE, source_rate), SECONDS * RATE)


def log_mel(samples: Floats, window: Floats, filters: Floats) -> Floats:
    padded = np.pad(samples, (FRAME // 2, FRAME))
    frames = np.lib.stride_tricks.sliding_window_view(padded, FRAME)[: FRAMES * HOP : HOP]
    energy = np.square(np.abs(fft.rfft(frames * window))) @ filters
    level = 10 * np.log10(energy.clip(min=1e-10))
    return (level - level.max()).clip(min=-80).T


def main(paths: list[str]) -> None:
    if not paths:
        sys.exit(__doc__)
    window: Floats = signal.windows.hann(FRAME, sym=False).astype(np.float32)
    filters = mel_filters()
    began = time.process_time()
    for path in paths:
        log_mel(excerpt(path), window, filters)
    print(f"{1000 * (time.process_time() - began) / len(paths):.1f}")


if __name__ == "__main__":
    main(sys.argv[1:])
