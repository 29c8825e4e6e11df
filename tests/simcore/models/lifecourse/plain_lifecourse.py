"""The life-course model again, in plain NumPy, to check the kernel against and to time it against.

It takes the calibrated hazards and the exposure distributions from a built model, and uses the same
random numbers. Relative risks, scores, utilities, proneness and the delays in alcohol's harm come
straight from the data files. Arrays are [cohort, person], and everyone is stepped at once, by years
since their lead-in began.
"""

from collections import defaultdict
from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri
from scipy.stats import binom

from simcore.base.axes import QUINTILES, SEXES
from simcore.base.inputs import constant, rows_of, table
from simcore.models.lifecourse.exposures import distribution, exposures
from simcore.models.lifecourse.kernel import tables as k
from simcore.models.lifecourse.kernel.tables import LANES, LEAD_IN

RANK, RANK_STEP, SMOKING, ACTIVITY, COVERED, STARTING, LIVED, CLOCK, ONSET, LENGTH = range(10)
PRONE, STOPPING = 10, 11
SMOKING_DOSES = ("current_smoker", "cigarettes_per_day", "pack_years", "smoking_years")


@cache
def parameter(name):
    return table("lifecourse/parameters.csv").set_index("name")["value"][name]


def split_mix(keys, numbers):
    z = keys + np.array(numbers, np.uint64, ndmin=1) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> 27)) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> 31)


def interp(x, xs, ys):
    """`np.interp`, where each cohort has its own `ys` and perhaps its own `xs`."""
    if xs.ndim == 1:
        position = np.interp(x, xs, np.arange(len(xs)))
    else:
        widths = np.maximum(np.diff(xs), 1e-12)  # points that coincide make a step
        position = sum(
            np.clip((x - xs[:, [at]]) / widths[:, [at]], 0, 1) for at in range(widths.shape[1])
        )
    below = np.minimum(position.astype(int), ys.shape[1] - 2)
    at = below + ys.shape[1] * np.arange(len(ys))[:, None]
    low, high = ys.take(at), ys.take(at + 1)
    return low + (position - below) * (high - low)


class Cohorts:
    """Those followed longest come first, so those still followed are always the first `n`."""

    def __init__(self, who, years, batches, key):
        sex, fifth, age, year, _ = who.astype(int).repeat(batches, axis=0).T
        born = split_mix(np.uint64(key % 2**64), (sex << 24) + (fifth << 16) + (age << 8) + year)
        keys = split_mix(born, np.tile(np.arange(batches), len(who)))
        followed = np.minimum(years - year, len(k.AGES) - age)
        order = np.argsort(-followed, kind="stable")
        self.columns, self.keys = np.array([sex, fifth, age, year])[:, order], keys[order, None]
        self.ends, self.shape = LEAD_IN + followed[order], (len(order), LANES)

    def at(self, t):
        """How many are still followed, and their sex, quintile, age from 30 and year."""
        n = np.count_nonzero(self.ends > t)
        sex, fifth, age, year = self.columns[:, :n]
        return n, sex, fifth, np.maximum(age + t - LEAD_IN, 0), year + t - LEAD_IN

    def uniform(self, purpose, which=0, t=0, n=None):
        bits = split_mix(self.keys[:n], (purpose << 32) + (which << 16) + t)
        start, stride = ((bits % 2**22) + 0.5) / 2**22, ((bits >> 32) % LANES | 1) / LANES
        spaced = start + stride * np.arange(LANES)
        return spaced - np.floor(spaced)


class RelativeRisk:
    """One exposure's or condition's effect on a condition, at one draw of its values."""

    def __init__(self, rows, ranks):
        first = rows[0]
        self.exposure, self.form = first["exposure"], first["form"]
        pair = f"{self.exposure} on {first['condition']}"
        is_smoking = self.exposure in (*SMOKING_DOSES, "years_since_quitting")
        rank = ranks(f"lag of smoking on {first['condition']}" if is_smoking else f"lag of {pair}")
        mean = int(first["lag_years"])
        self.lag = 1 + int(binom.ppf(rank, 9, (mean - 1) / 9)) if mean > 1 else mean
        spread = ndtri(ranks(f"safe level of {self.exposure}")) * (first["min_risk_sd"] or 0)
        self.safe = (first["min_risk_level"] or 0) + spread

        rr, upper = (np.array([row[name] for row in rows]) for name in ("rr", "rr_upper"))
        z = ndtri(ranks(f"risk of {pair}")) / ndtri(0.975)
        if self.form == "quit_curve":
            drawn = np.clip(rr + z * (upper - rr), 0, 1)
        else:
            drawn = np.clip(rr * (upper / rr) ** z, min(rr) >= 1, 1 if max(rr) <= 1 else np.inf)

        self.xs = np.unique([0.0, *(row["level"] or 0 for row in rows)])
        if self.form == "band":
            self.xs = np.arange(9.0)  # days a week
        self.table = np.ones((len(SEXES), len(k.BANDS), len(self.xs)))
        for s, b in np.ndindex(self.table.shape[:2]):
            found = [
                (row, value)
                for row, value in zip(rows, drawn, strict=True)
                if row["sex"] in ("both", SEXES[s])
                and row["age_from"] <= k.BANDS[b] <= row["age_to"]
            ]
            if self.form in ("curve", "quit_curve"):
                points = sorted({0: 1, **{row["level"]: value for row, value in found}}.items())
                self.table[s, b] = np.interp(self.xs, *zip(*points, strict=True))
                continue
            for row, value in found:
                if self.form == "band":
                    self.table[s, b, int(row["level"]) : int(row["level_to"]) + 1] = value
                else:
                    self.table[s, b, [0, -1]] = row["level"] or 0, value

    def __call__(self, x, sex, band):
        cell = self.table[sex, band]
        level, rr = cell[:, :1], cell[:, -1:]
        match self.form:
            case "per_unit_above":
                return np.clip(np.exp((x - self.safe) * (np.log(rr) / level)), 1, 20)
            case "per_unit_below":
                return np.clip(np.exp((self.safe - x) * (np.log(rr) / level)), 1, 20)
            case "threshold":
                return np.where(x > level, rr, 1)
            case "binary":
                return 1 + (rr - 1) * x
            case "power":
                return (x / level) ** np.log(rr)
            case "quit_doubling":
                return rr ** np.log2(np.maximum(x, 1))
        return interp(x, self.xs, cell)


def relative_risks(model, ranks):
    """By the condition that they act on."""
    pairs, risks = defaultdict(list), {one.id: [] for one in model.conditions}
    for row in rows_of("lifecourse/relative_risks.csv"):
        pairs[row["exposure"], row["condition"]].append(row)
    for (_, condition), rows in pairs.items():
        risks[condition].append(RelativeRisk(rows, ranks))
    return risks


def combined_risk(risks, history, t, sex, band):
    n = len(sex)
    product, dose, fade = np.ones((n, LANES)), None, None

    def then(risk, name=None):
        return history[name or risk.exposure][t - risk.lag, :n]

    for risk in risks:
        if risk.exposure in SMOKING_DOSES:
            dose = risk
        elif risk.form.startswith("quit"):
            fade = risk
        else:
            product *= risk(then(risk), sex, band)
    if dose is None:
        return product
    smoking = dose(then(dose), sex, band)
    if fade is None:
        return product * smoking
    since_quitting = fade(then(fade), sex, band)
    if fade.form == "quit_doubling":
        return product * np.maximum(smoking * since_quitting, 1)

    # A habit is in two parts. What was given up fades from the cut, and the rest from quitting.
    share = then(dose, "share_still_smoked")
    if (share == 1).all():
        return product * (1 + (smoking - 1) * since_quitting)
    if dose.exposure == "cigarettes_per_day":
        kept = dose(share * then(dose), sex, band) - 1
    else:
        kept = share * (smoking - 1)
    since_cutting = fade(then(fade, "years_since_cutting"), sex, band)
    return product * (1 + kept * since_quitting + (smoking - 1 - kept) * since_cutting)


def proneness(cohorts, age):
    """For those still followed: a multiplier with a mean of one, which narrows with age."""
    sigma = np.interp(
        k.YOUNGEST + age[:, None],
        [parameter("proneness_young_until"), parameter("proneness_old_from")],
        [parameter("proneness_young"), parameter("proneness_old")],
    )
    return np.exp(sigma * ndtri(cohorts.uniform(PRONE, n=len(age))) - sigma**2 / 2)


def is_prone(condition):
    return condition.course != "everyone" and not condition.id.endswith("_cancer")


def alcohol_harm(excess, nation):
    """Each cause has its own delays, and counts for its share of the nation's deaths."""
    deaths = nation.table("alcohol_deaths_by_cause").iloc[0]
    lags = table("lifecourse/alcohol_lags.csv")
    weights = sum(lags[cause].to_numpy() * count for cause, count in deaths.items())
    years, harm = np.arange(len(excess)), np.zeros_like(excess)
    for ago, weight in enumerate(weights / weights.sum()):
        harm += weight * excess[np.maximum(years - ago, 0)]
    return harm


@cache
def quantiles(model):
    return {name: distribution(one, model.place.area) for name, one in exposures().items()}


def drawn_exposures(model, cohorts):
    """By name, and then [year, cohort, person]."""
    people, drawn = model.tables.people, {}
    scores = [ndtri(cohorts.uniform(RANK, at)) for at in range(len(exposures()))]
    ranks = ndtr(np.tensordot(people.mixing, scores, axes=1))
    for at, ((name, exposure), rank) in enumerate(zip(exposures().items(), ranks, strict=True)):
        drawn[name] = np.zeros((cohorts.ends[0], *cohorts.shape))
        all_xs, all_ys = quantiles(model)[name]
        once = name in ("smoking_status", "years_since_quitting")
        for t in [LEAD_IN] if once else range(cohorts.ends[0]):
            n, sex, fifth, age, year = cohorts.at(t)
            step = constant("rank_step") * (2 * cohorts.uniform(RANK_STEP, at, t, n) - 1)
            moved = rank[:n] + step
            rank = np.where((moved > 0) & (moved < 1), moved, rank[:n])
            of_value, of_share = people.trends[sex, LEAD_IN + year, at].T[..., None]
            xs = all_xs if all_xs.ndim == 1 else all_xs[sex, age, fifth]
            ys = np.tile(all_ys, (n, 1)) if all_ys.ndim == 1 else all_ys[sex, age, fifth]
            value = of_value * interp(1 - (1 - rank) / of_share, xs, ys)
            drawn[name][t, :n] = np.minimum(value, exposure.highest)
    return drawn


def lived_exposures(model, cohorts, drawn, changes, salt):
    """The drawn exposures after the changes, and those that follow from them."""
    history = {name: values.copy() for name, values in drawn.items()}
    for name in ("current_smoker", "smoking_years", "pack_years", "reached", "spent"):
        history[name] = np.zeros_like(drawn["bmi"])
    history["years_since_cutting"] = np.zeros_like(drawn["bmi"])
    history["share_still_smoked"] = np.ones_like(drawn["bmi"])
    relapse = table("lifecourse/smoking_relapse.csv").to_numpy().T

    # Smoking before the first year is worked back from it.
    status = drawn["smoking_status"][LEAD_IN]
    adult_years = (k.YOUNGEST + cohorts.columns[2] - constant("first_cigarette_age"))[:, None]
    gave_up = np.minimum(drawn["years_since_quitting"][LEAD_IN], adult_years - 1) * (status < 1.5)
    ever = status > 0.5
    quit_years = ever * np.maximum(gave_up - LEAD_IN - 1, 0)
    years = ever * (adult_years - LEAD_IN - 1 - quit_years)
    reached, places = np.zeros((len(changes), *cohorts.shape), bool), queues(changes, cohorts)
    intakes = [Intakes(model, cohorts, changes, at) for at, c in enumerate(changes) if c.intake]
    paid = np.zeros(cohorts.shape)

    for t in range(cohorts.ends[0]):
        n, sex, fifth, age, year = cohorts.at(t)
        now = {name: values[t, :n] for name, values in history.items()}
        before = {name: values[t - 1, :n] for name, values in history.items()}
        ever, years, quit_years = ever[:n], years[:n], quit_years[:n]
        if t <= LEAD_IN:
            smokes = ever & (gave_up < LEAD_IN - t + 1)
        else:
            start, stop = model.tables.people.smoking[sex, fifth, age].T[..., None]
            resume = np.where(ever, np.interp(quit_years, *relapse), start)
            smokes = smokes[:n] ^ (
                cohorts.uniform(SMOKING, 0, t, n) < np.where(smokes[:n], stop, resume)
            )
        now["current_smoker"][:] = smokes
        now["cigarettes_per_day"] *= smokes if t else ever

        for change, place, already in zip(changes, places, reached[:, :n], strict=True):
            if change.intake:
                continue
            share = reach(change, sex, fifth, age, model.place.base_year + year)
            share *= t >= LEAD_IN
            was = now[change.row]
            new = np.clip(change.scale * was + change.shift, change.floor, change.cap)
            step = np.clip(model.place.base_year + year - change.years.start, 0, None)
            new += (1 - np.take(change.doses, step, mode="clip"))[:, None] * (was - new)
            changed = (place[:n] < share[:, None]) & (was > change.above) & (new != was)
            was[changed] = new[changed]
            already |= changed
            now["spent"] += already * change.cost_per_person_gbp  # to date
            now["reached"][already] = 1

        for intake in intakes:
            paid[:n] += intake.step(t, now)
        now["spent"] += paid[:n]

        if changes and t:
            ideal, at_birth, a_year, if_high, high = salt
            was, new = (np.maximum(each["salt"][t - 1, :n], ideal) for each in (drawn, history))
            per_gram = at_birth + a_year * (k.YOUNGEST + age[:, None])
            now["sbp"] += (new - was) * (per_gram + if_high * (drawn["sbp"][t, :n] > high))

        # From here `cigarettes` is the habit, which neither cutting down nor quitting lowers.
        smokes, cigarettes = now["current_smoker"] > 0, now["cigarettes_per_day"]
        smoked, usual = cigarettes.copy(), drawn["cigarettes_per_day"][t, :n]
        cut = smokes & (smoked > 0) & (smoked < usual)
        cigarettes[cut] = usual[cut]
        now["share_still_smoked"][cut] = smoked[cut] / usual[cut]
        if t:
            for name in ("cigarettes_per_day", "share_still_smoked"):
                np.copyto(now[name], before[name], where=~smokes)
            now["years_since_cutting"][:] = (cut | ~smokes) * (before["years_since_cutting"] + 1)
        earlier = before["pack_years"] if t else cigarettes * years / 20
        ever, years = ever | smokes, years + smokes
        quit_years = np.where(smokes, 0, quit_years + ever)
        now["pack_years"][:] = earlier + smokes * smoked / 20
        now["smoking_years"][:] = years * (cigarettes > 0)
        now["years_since_quitting"][:] = quit_years
        now["current_smoker"] *= cigarettes > 0
        now["passive_smoking"] *= ~ever

    trials = range(int(constant("met_trials")))
    extra = sum(cohorts.uniform(ACTIVITY, trial) < constant("met_chance") for trial in trials)
    longer = -constant("met_minutes_extra") * np.log(cohorts.uniform(ACTIVITY, 0, 1))
    a_day = (constant("met_least") + extra) * (constant("met_minutes_least") + longer)
    history["met_minutes"] = history["active_days"] * a_day
    history["fruit_and_vegetables"] = history["fruit"] + history["vegetables"]
    history["ldl_fall"] = parameter("statin_ldl_fall") * (history["statin"] - drawn["statin"])
    over = np.maximum(history["alcohol"] - parameter("alcohol_threshold"), 0)
    history["alcohol_excess"] = over + parameter("alcohol_least_excess")
    history["alcohol_harm"] = alcohol_harm(history["alcohol_excess"], model.place.area.nation)
    return history


def queues(changes, cohorts):
    """Each person's place from 0 to 1 for each change. Those already served go to the back."""
    places, queue = [], defaultdict(lambda: cohorts.uniform(COVERED))
    for change in changes:
        exposure = "smoking" if change.row in SMOKING_DOSES else change.row
        places.append(queue[exposure])
        queue[exposure] = (queue[exposure] - change.coverage) % 1
    return places


class Intakes:
    """A change that people enter, the last in its list. It is the first on its exposure."""

    def __init__(self, model, cohorts, changes, at):
        self.change, self.cohorts, self.base_year = changes[at], cohorts, model.place.base_year
        self.entered = np.full(cohorts.shape, np.nan)
        self.at = at

    def step(self, t, now):
        """Make this year's change, and return what it costs."""
        change, course, cohorts = self.change, self.change.intake.course, self.cohorts
        n, sex, fifth, age, year = cohorts.at(t)
        entered, was = self.entered[:n], now[change.row]
        if t >= LEAD_IN:
            to_date = np.concatenate([0 * change.entries[:1], change.entries.cumsum(axis=0)])
            step = self.base_year + year - change.years.start
            low, high = (
                to_date[np.clip(step + end, 0, len(change.years)), sex, fifth, age, None]
                for end in (0, 1)
            )
            place = cohorts.uniform(COVERED, n=n)
            entered[(low <= place) & (place < high) & (was > change.above) & np.isnan(entered)] = t
        # Each stops when the share who are still on it falls to their own chance.
        chance, stay_first = cohorts.uniform(STOPPING, self.at, n=n), 1 - course.first_stop
        stays = np.where(
            chance > stay_first,
            np.log(chance) / np.log(stay_first),
            1 + np.log(chance / stay_first) / np.log(1 - course.later_stop),
        )
        entry_year = (self.base_year + year - t)[:, None] + entered
        stays = np.minimum(np.minimum(stays, course.lasts), course.until - entry_year)
        since = t + 0.5 - entered
        built = np.minimum(np.minimum(since, stays) / course.builds, 1)
        dose = np.nan_to_num(built * np.clip(1 - (since - stays) / course.fades, 0, 1))
        for one in (change, *change.also):
            now[one.row] += dose * ((one.scale - 1) * now[one.row] + one.shift)
        return np.nan_to_num(np.clip(stays - (t - entered), 0, 1)) * change.yearly_cost_gbp


def reach(change, sex, fifth, age, year):
    phased = np.minimum((year - change.years.start + 1) / change.phase_in_years, 1)
    return (
        (change.coverage * phased * np.isin(year, change.years))
        * np.isin(np.take(SEXES, sex), change.sexes)
        * np.isin(np.take(QUINTILES, fifth), change.quintiles)
        * np.isin(k.YOUNGEST + age, change.ages)
    )


def spell_length(rank, one_year, ends_each_year):
    more = np.log(np.minimum(rank / (1 - one_year), 1)) / np.log(1 - ends_each_year)
    return 1 + np.ceil(more)


@cache
def years_lived():
    """By condition, and then [sex, decade, centile]."""
    years = defaultdict(lambda: np.tile([0.5, 1, 1, 1, 1, 1], (len(SEXES), 7, 1)))
    for row in rows_of("lifecourse/years_lived.csv"):
        cell = years[row["condition"]][SEXES.index(row["sex"]), row["age_from"] // 10 - 3]
        cell[1:] = [row[name] or 1 for name in ("p25", "p50", "p75", "p90", "p99")]
    return years


def starting_cases(model, tables, risks, cohorts, history, tally):
    """For each condition: whether it was held in each year, its duration and its full length."""
    _, sex, fifth, age, year = cohorts.at(LEAD_IN)
    band, held, courses = age // k.BAND_WIDTH, {}, {}
    weight = tables.rates.weights[0, sex, fifth, age] * (year == 0)
    prone = proneness(cohorts, age)
    for at, one in enumerate(model.conditions):
        rate = tables.rates.by_age[sex, fifth, age, at].T[..., None].astype(float)
        risk = combined_risk(risks[one.id], history | held, LEAD_IN, sex, band)
        risk *= tables.risks.level[sex, band, at, None]
        hazard = (1 + (risk - 1) / 2) * (rate[k.START] * tables.rates.by_year[0, at, k.START])
        chance = -np.expm1(-hazard * (prone if is_prone(one) else 1))
        has, rank = cohorts.uniform(STARTING, at) < chance, cohorts.uniform(LIVED, at)
        length = np.full(cohorts.shape, one.cured_after or np.inf, float)
        if one.course == "spell":
            mean = 1 + (1 - rate[k.ONE_YEAR]) / rate[k.LONGER]
            duration, length = 1.0 * has, spell_length(rank, 1 / mean, rate[k.LONGER])
        else:
            centiles = np.array([0, 0.25, 0.5, 0.75, 0.9, 0.99])
            lived = interp(rank, centiles, years_lived()[one.id][sex, age // 10])
            duration = has * np.floor(lived + 0.5)
        years_ago = LEAD_IN - np.arange(cohorts.ends[0])[:, None, None]
        held[one.id] = (years_ago > 0) & (years_ago <= duration)
        courses[one.id] = duration, length
        sums = np.array([chance, chance * risk, risk]).sum(axis=-1) * weight
        np.add.at(tally, (fifth, sex, band, at), sums.T)
    return held, courses


def follow(model, tables, risks, cohorts, history, start, tally):
    rates, (held, courses) = tables.rates, start
    history = history | {name: years.copy() for name, years in held.items()}
    courses = {name: np.array(course) for name, course in courses.items()}
    had = {name: duration > 0 for name, (duration, _) in courses.items()}
    clocks = [-np.log(cohorts.uniform(CLOCK, at)) for at in range(len(model.conditions))]
    alive = np.ones(cohorts.shape)
    for t in range(LEAD_IN, cohorts.ends[0]):
        n, sex, fifth, age, year = cohorts.at(t)
        band, people = age // k.BAND_WIDTH, alive[:n] * rates.weights[year, sex, fifth, age, None]
        cases, fatalities, prone, multiplier = [], [], proneness(cohorts, age), 1
        for at, one in enumerate(model.conditions):
            rate = rates.by_age[sex, fifth, age, at].T[..., None].astype(float)
            factor = rates.by_year[year, at].T[..., None]
            risk = combined_risk(risks[one.id], history, t, sex, band)
            risk *= tables.risks.level[sex, band, at, None]
            hazard = risk * (rate[k.ONSET] * factor[k.ONSET]) * (prone if is_prone(one) else 1)
            duration, length = courses[one.id][:, :n]
            free = duration == 0 if one.recurs else ~had[one.id][:n]
            chance = free * -np.expm1(-hazard)
            if one.recurs:
                starts = cohorts.uniform(ONSET, at, t, n) < chance
            else:
                clocks[at][:n] -= hazard
                starts = free & (clocks[at][:n] < 0)
                had[one.id][:n] |= starts
            duration[:] = (duration + 1) * ((duration > 0) & (duration < length)) + starts
            if one.course == "spell":
                rank = cohorts.uniform(LENGTH, at, t, n)
                length[starts] = spell_length(rank, rate[k.ONE_YEAR], rate[k.LONGER])[starts]
            history[one.id][t, :n] = has = duration > 0

            fatality = has * (rate[k.FATALITY] * factor[k.FATALITY])
            if tables.conditions.traits[at, k.KILLS]:
                fatality *= risk
            if one.first_year_share:
                first = rate[k.FIRST_FATALITY] * factor[k.FATALITY]
                fatality = np.where(starts & (first > 0), first, fatality)
            if one.id != "alcohol_specific":  # the one cause that does not follow all deaths
                fatality *= rates.mortality[year, sex, fifth, band, None]
            if one.death_ratio != 1:
                multiplier = multiplier * np.where(has, one.death_ratio, 1)
            cases.append(np.vecdot(people, chance))
            fatalities.append(fatality)

        hazard = sum(fatalities)
        dying = -np.expm1(-hazard * multiplier)
        deaths = people * dying
        lived, per_hazard = people - deaths / 2, deaths / hazard
        now = {one.id: history[one.id][t, :n] for one in model.conditions}
        columns = [lived.sum(axis=1), deaths.sum(axis=1)]
        columns += [np.vecdot(lived, values) for values in illness(model.conditions, now, age)]
        for to_date in (history["reached"], history["spent"]):
            columns.append(np.vecdot(people, to_date[t, :n] - to_date[t - 1, :n]))
        obese = history["bmi"][t, :n] >= constant("obese_bmi")
        columns += [np.vecdot(lived, one) for one in (history["current_smoker"][t, :n], obese)]
        for new, has, fatality in zip(cases, now.values(), fatalities, strict=True):
            columns += [new, np.vecdot(lived, has), np.vecdot(per_hazard, fatality)]
        np.add.at(tally, (year, fifth, sex, band), np.transpose(columns))
        alive[:n] *= 1 - dying


def illness(conditions, has, age):
    """Each person's major illness, score, count of conditions, admissions and utility."""
    ill, groups = [one for one in conditions if one.is_illness], {}
    for one in ill:
        groups[one.group] = groups.get(one.group, False) | has[one.id]
    each = {one.group: (round(100 * one.score), 1, one.admissions) for one in ill}
    weights, held = np.transpose(list(each.values())), np.array(list(groups.values()), float)
    hundredths, count, admissions = np.einsum("wg,gcp->wcp", weights, held)
    norms, by_count = utility_terms()
    utility = norms[age, None] + by_count[count.astype(int)]
    for one in ill:
        utility -= one.utility_loss * has[one.id]
    major = hundredths > round(100 * constant("major_illness_score"))
    return major, hundredths / 100, count, admissions, np.clip(utility, 0, 1)


@cache
def utility_terms():
    norms, by_count = np.zeros(k.OLDEST + 1), np.zeros(100)
    for row in rows_of("lifecourse/utility_terms.csv"):
        (norms if row["term"] == "age" else by_count)[row["range_from"] :] = row["value"]
    return norms[k.YOUNGEST :], by_count


def run(model, tables, risks, who, years, batches, key, changes=()):
    """As `engine.run`. The scenario arm, if there are `changes`, follows everyone again."""
    cohorts, arms = Cohorts(who, years, batches, key), [(), changes] if changes else [()]
    cells, count = (len(QUINTILES), len(SEXES), len(k.BANDS)), len(model.conditions)
    tally = k.Tally(
        np.zeros((*cells, count, 3)),
        np.zeros((len(arms), years, *cells, len(k.TOTALS) + 3 * count)),
    )
    drawn = drawn_exposures(model, cohorts)
    histories = [lived_exposures(model, cohorts, drawn, arm, tables.people.salt) for arm in arms]
    start = starting_cases(model, tables, risks, cohorts, histories[0], tally.start)
    for history, counts in zip(histories, tally.years, strict=True):
        follow(model, tables, risks, cohorts, history, start, counts)
    return tally
