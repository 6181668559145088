"""The flags of the subcommands that sweep over every outcome."""

import argparse

from checkers.cli.options import whole_number
from checkers.sweep import Limits, Work


def add_work_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("large designs")
    where = group.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs", type=whole_number(1), metavar="N", help="local processes to use (default: one per core)"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    group.add_argument(
        "--no-limits",
        action="store_true",
        help=f"accept more than {Limits().sets:,} sets, or {Limits().candidates:,} for one outcome",
    )
    group.add_argument(
        "--sample", type=whole_number(1), metavar="N", help="visit only the outcomes of N random sets"
    )
    group.add_argument(
        "--seed", type=whole_number(0), default=0, metavar="X", help="the seed of --sample (default: 0)"
    )


def work_from(args: argparse.Namespace) -> Work:
    return Work(args.jobs, args.scheduler, None if args.no_limits else Limits(), args.sample, args.seed)
