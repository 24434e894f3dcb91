#!/usr/bin/env python3
"""Records the real program as the README's two animations, assets/demo.gif and assets/stepper.gif.

Needs a Unix system, `pip install pyte pillow`, the DejaVu Sans Mono font, and `cargo build --release`.
"""
import fcntl
import os
import pty
import select
import struct
import termios
import time
from functools import cache
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parent.parent
CELL = (9, 18)
INK, PAPER = "#dcdcdc", "#15161b"
FRAME_SECONDS = 0.15
FONTS = {bold: ImageFont.truetype(f"DejaVuSansMono{'-Bold' * bold}.ttf", 15) for bold in (False, True)}
RIGHT, DOWN, END = "\x1b[C", "\x1b[B", "\x1b[F"

# Each scene is the keys to press, and the seconds to watch afterwards.
DEMO = [("", 2.5), ("m", 0.3), ("m", 1.7), ("2", 2.5), ("x", 0.6), *[(RIGHT, 0.6)] * 5, ("1MM ++", 4.5)]
STEPPER = [("", 2), *[(RIGHT, 1.8)] * 7, (END, 2)]


@cache
def tile(symbol: str, ink: str, paper: str, bold: bool) -> Image.Image:
    image = Image.new("RGB", CELL, paper)
    ImageDraw.Draw(image).text((0, 0), symbol, ink, FONTS[bold])
    return image


def picture(screen: pyte.Screen) -> Image.Image:
    image = Image.new("RGB", (screen.columns * CELL[0], screen.lines * CELL[1]), PAPER)
    for row in range(screen.lines):
        for column in range(screen.columns):
            cell = screen.buffer[row][column]
            ink = INK if cell.fg == "default" else f"#{cell.fg}"
            paper = PAPER if cell.bg == "default" else f"#{cell.bg}"
            colours = (paper, ink) if cell.reverse else (ink, paper)
            image.paste(tile(cell.data, *colours, cell.bold), (column * CELL[0], row * CELL[1]))
    return image


def record(name: str, arguments: list[str], scenes: list[tuple[str, float]]) -> None:
    screen = pyte.Screen(80, 24)
    stream = pyte.ByteStream(screen)
    child, terminal = pty.fork()
    if child == 0:
        fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", screen.lines, screen.columns, 0, 0))
        os.execve(ROOT / "target/release/evoku", ["evoku", *arguments], {"TERM": "xterm-256color"})
    frames = []
    for keys, seconds in scenes:
        os.write(terminal, keys.encode())
        for _ in range(round(seconds / FRAME_SECONDS)):
            time.sleep(FRAME_SECONDS)
            while select.select([terminal], [], [], 0.003)[0]:
                stream.feed(os.read(terminal, 1 << 16))
            frames.append(picture(screen))
    os.close(terminal)
    os.waitpid(child, 0)
    path = ROOT / "assets" / name
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=FRAME_SECONDS * 1000, loop=0, optimize=True)
    print(f"{path}: {path.stat().st_size // 1024} KiB")


if __name__ == "__main__":
    record("demo.gif", ["--seed", "4", "--speed", "10"], DEMO)
    record("stepper.gif", ["crossover"], STEPPER)
