#!/usr/bin/env python3
"""Real media: a laboratory tsunami, moving shores, and what coefficients cost."""

from studies import media, monai, study

if __name__ == "__main__":
    study.main(__doc__, [monai.monai, media.thacker, media.costs, media.pictures])
