"""The decisions that make a schema. Each has its own dice, so one can change and no other does."""

import random
from collections import defaultdict


class Choices:
    def __init__(self, seed, forced=None):
        self.seed, self.forced, self.made = seed, forced or {}, {}

    def pick(self, place, *options):
        """Repeat an option to make it likelier."""
        chosen = random.Random(f"{self.seed} {place}").choice(options)
        chosen = self.forced.get(place, chosen)
        self.made[place] = (chosen, options)
        return chosen

    def rarely(self, place, *options):
        """Mostly None."""
        return self.pick(place, *[None] * (3 * len(options)), *options)

    def with_one_changed(self, dice):
        """Each sort of decision is as likely to change, however often it was made."""
        sorts = defaultdict(list)
        for place, (_, options) in self.made.items():
            sorts[place.rpartition(" ")[2]] += [place] * (len(set(options)) > 1)
        place = dice.choice(dice.choice([places for places in sorts.values() if places]))
        chosen, options = self.made[place]
        other = dice.choice([option for option in dict.fromkeys(options) if option != chosen])
        return Choices(self.seed, {place: other}), f"{place}: {chosen!r} became {other!r}"
