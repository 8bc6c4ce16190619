#!/usr/bin/env python3
"""Physical diffusion against exact solutions."""

from studies import diffusion, study

if __name__ == "__main__":
    study.main(
        __doc__,
        [diffusion.scalar_orders, diffusion.flow_orders, diffusion.thick_flow, diffusion.profiles],
    )
