"""Makes models at random from the IR: valid ones, or with just one constraint broken."""

import random
from itertools import islice

from gridwire_gen import ir
from gridwire_gen.render.annotations import is_never_none

from .scalars import values_of

JSON_VALUES = [True, 0, 10**30, "é:", [], [[None], {"a": {}}], {"": "\\"}]
DEEPEST = 7
"""Below it, only what is required."""


class NoValue(Exception):
    """None of the candidates fits this type."""


def valid(subject, type_, seed):
    return Maker(subject, seed).value(type_)


def broken(subject, type_, seed):
    """Raises `NoValue` if this value has no constraint that could be broken."""
    trial = Maker(subject, seed)
    trial.value(type_)
    if not trial.chances:
        raise NoValue
    maker = Maker(subject, seed, spoiled=trial.random.randrange(trial.chances))
    value = maker.value(type_)
    if not maker.is_spoiled:
        raise NoValue
    return value


class Maker:
    def __init__(self, subject, seed, spoiled=None):
        self.subject, self.api, self.random = subject, subject.api, random.Random(seed)
        self.spoiled, self.is_spoiled, self.chances = spoiled, False, 0
        self.depth = 0
        self.in_union = False
        """What breaks one branch's constraint may fit another branch."""

    def spoils(self, is_possible=True):
        if not is_possible or self.in_union:
            return False
        self.chances += 1
        self.is_spoiled |= self.chances - 1 == self.spoiled
        return self.chances - 1 == self.spoiled

    def value(self, type_, null=None):
        match type_ := self.api.resolve(type_):
            case ir.Scalar():
                good, bad = values_of(type_)
                return self.pick(bad if self.spoils(good and bad) else good)
            case ir.Ref(key) if record := self.api.record(type_):
                return self.record(record)
            case ir.Ref(key):
                model = self.subject.model(key)
                return model.unlisted("Unlisted") if self.spoils() else self.pick(list(model))
            case ir.Nullable(item):
                return null if self.random.random() < 0.2 else self.value(item)
            case ir.Union():
                return self.union(type_)
            case ir.Derived():
                return self.value(self.pick(type_.branches).record)
            case ir.Elements():
                names = [branch.name for branch in type_.branches]
                return self.element(type_, self.pick(names or [ir.ANY_ELEMENT]))
            case ir.Anything():
                return self.pick(JSON_VALUES)
            case ir.MapOf(item):
                return {f"key:{n}é": self.value(item) for n in range(self.count(type_))}
            case ir.ListOf(ir.Elements(content=ir.Particle() as content) as item):
                return [self.element(item, name) for name in self.sequence(content)]
        return self.items(type_)

    def pick(self, options):
        if not options:
            raise NoValue
        return self.random.choice(options)

    def count(self, type_, least=0):
        least, most = max(type_.min_items, least), type_.max_items
        beyond = [least - 1] * (least > 1) + [most and most + 1] * (0 < (most or 0) < 12)
        if self.spoils(beyond and not getattr(type_, "unique", False)):
            return self.pick(beyond)
        return self.how_many(least, most)

    def how_many(self, least, most):
        more = self.random.randint(0, 2) if self.depth < DEEPEST else 0
        return least + more if most is None else min(least + more, most)

    def items(self, type_, least=0):
        count = self.count(type_, least)
        if isinstance(type_.item, ir.Elements) and not (type_.item.branches or type_.item.wildcard):
            count = 1  # Two texts in a row are one.
        if isinstance(type_, ir.Words):
            words = (Maker(self.subject, self.random.random()).value(type_.item) for _ in range(99))
            return list(islice((w for w in words if str(w).split() == [str(w)]), count))
        if not type_.unique:
            return [self.value(type_.item) for _ in range(count)]
        items = []
        for _ in range(count * 20):
            if len(items) < count and (item := self.value(type_.item)) not in items:
                items.append(item)
        return items + items[:1] if self.spoils(items) else items

    def union(self, union):
        tag, branch = self.pick(union.mapping or [(None, b) for b in union.branches])
        was_in_union = self.in_union
        self.in_union |= bool(tag or union.overlapping or self.is_unclear(union))
        try:
            value = self.value(branch)
        finally:
            self.in_union = was_in_union
        if record := self.api.record(branch):
            names = self.subject.names.members[record.key]
            if tag is not None and type(getattr(value, names[union.discriminator])) is str:
                setattr(value, names[union.discriminator], tag)
            # What only another branch requires would make it that one too.
            others = filter(None, map(self.api.record, union.branches))
            marks = {field.id for other in others for field in other.fields if field.required}
            for field in record.fields:
                if field.id in marks and not field.required and not field.required_in:
                    setattr(value, names[field.id], None)
        return value

    def is_unclear(self, union):
        """Whether the members present may fail to tell its branches apart."""
        records = list(map(self.api.record, union.branches))
        return not all(records) or not all(record.closed for record in records)

    def element(self, elements, name):
        for branch in elements.branches:
            if branch.name == name:
                return self.value(branch.record)
        if elements.wildcard is None:
            return "text & more"
        namespace = (elements.wildcard.only or ["urn:other"])[0]
        return self.subject.package.XmlElement(f'<any xmlns="{namespace}">1</any>')

    def sequence(self, particle):
        """The members of one reading of a content model."""
        members = []
        for _ in range(self.how_many(particle.least, particle.most)):
            terms = [self.pick(particle.terms)] if particle.is_choice else particle.terms
            members += [particle.member] if particle.member else []
            members += [member for term in terms for member in self.sequence(term)]
        return members

    def record(self, record):
        self.depth += 1
        try:
            chosen = self.sequence(record.content) if record.content else []
            ruled = set(_members(record.content)) if record.content else ()
            names, arguments = self.subject.names.members[record.key], {}
            for field in record.fields:
                if (
                    field.id in chosen
                    or field.required
                    or field.required_in
                    or (field.id not in ruled and self.how_many(0, 1) and self.can_make(field))
                ):
                    arguments[names[field.id]] = self.field(field)
            return self.subject.model(record.key)(**arguments)
        finally:
            self.depth -= 1

    def can_make(self, field):
        type_ = self.api.resolve(field.type)
        return not field.forbidden and (not isinstance(type_, ir.Scalar) or values_of(type_)[0])

    def field(self, field):
        type_ = self.api.resolve(field.type)
        if self.subject.is_xml and isinstance(ir.item_of(type_), ir.Anything):
            return self.any_content(field, isinstance(type_, ir.ListOf))
        if is_never_none(field) and isinstance(type_, ir.ListOf):
            has_order = getattr(type_.item, "content", None)
            return self.value(type_) if has_order else self.items(type_, least=1)
        value = self.value(type_, None if field.required else self.subject.package.NULL)
        # An empty element stands for its default.
        return self.field(field) if value == "" and field.default else value

    def any_content(self, field, is_list):
        if field.role is not ir.Role.ELEMENT:
            raise NoValue
        name, namespace = ir.local_name(field.name), ir.namespace_of(field.name)
        element = self.subject.package.XmlElement(f'<{name} xmlns="{namespace}">a<b/></{name}>')
        return [element] if is_list else element


def _members(particle):
    yield particle.member
    for term in particle.terms:
        yield from _members(term)
