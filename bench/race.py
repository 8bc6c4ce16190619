#!/usr/bin/env python3
"""Race dgcc against PyClaw's finite volumes: seconds of time stepping, on one thread, to a given
error. PyClaw runs if this Python can import `clawpack`."""

from studies import race, study

if __name__ == "__main__":
    study.main(__doc__, [race.explosion, race.fine_explosion, race.vortex])
