"""``python -m mahjong_deficiency`` is the command."""

from mahjong_deficiency.cli import main

if __name__ == "__main__":
    main()
