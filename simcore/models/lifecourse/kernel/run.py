"""The kernel's one entry point."""

from simcore.base.compiling import kernel
from simcore.models.lifecourse.kernel.chance import mixed
from simcore.models.lifecourse.kernel.disease import follow, seed
from simcore.models.lifecourse.kernel.exposure import draw_exposures, live
from simcore.models.lifecourse.kernel.lanes import OPTIONS
from simcore.models.lifecourse.kernel.tables import (
    AGES,
    CIGARETTES,
    Cohort,
    Scratch,
    Tables,
    Tally,
    Whole,
)


@kernel(**OPTIONS)
def simulate(
    tables: Tables, cohorts: Whole, batches: int, key: int, scratch: Scratch, tally: Tally
) -> None:
    """Add `batches` of each of the [sex, quintile, age, year, arms] `cohorts` to the tally."""
    people, conditions, risks, rates, changes = tables
    cuts = False
    for row in changes.rows:
        cuts |= row == CIGARETTES
    for at in range(len(cohorts)):
        sex, quintile, age, year = (
            cohorts[at, 0],
            cohorts[at, 1],
            cohorts[at, 2],
            cohorts[at, 3],
        )
        years = min(tally.years.shape[1] - year, len(AGES) - age)
        born = mixed(key, (sex << 24) + (quintile << 16) + (age << 8) + year)
        for batch in range(batches):
            cohort = Cohort(sex, quintile, age, year, years, mixed(born, batch))
            draw_exposures(people, cohort, scratch)
            for arm in range(cohorts[at, 4]):
                live(people, changes, arm * len(changes.rows), cohort, scratch)
                if arm == 0:
                    seed(conditions, risks, rates, cohort, scratch, tally.start[quintile, sex])
                counts = tally.years[arm, :, quintile, sex]
                follow(conditions, risks, rates, cohort, scratch, counts, cuts and arm > 0)
