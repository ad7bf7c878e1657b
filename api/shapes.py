"""What the API takes and gives. The return's items come from the data specification."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from measures.outcome import Flag
from measures.register import MEASURES
from reviews.publication import TRANSITIONS
from submissions.services.signing import DECLARATION
from submissions.spec import ITEMS, PERIODS, name_of
from submissions.spec.fuller import DOCUMENTS


class Shape(serializers.Serializer[Any]):
    pass


class Exact(Shape):
    """For inputs with defaults, which a misspelt key would leave to apply in silence."""

    def validate(self, attrs: Any) -> Any:
        unknown = [key for key in self.initial_data if key not in self.fields]
        if unknown:
            message = f"This key is not known: use {', '.join(self.fields)}."
            raise serializers.ValidationError({key[:60]: [message] for key in unknown[:20]})
        return attrs


def _text(words: str = "", required: bool = True, longest: int = 4000) -> serializers.CharField:
    options: dict[str, Any] = {"max_length": longest, "help_text": words or None}
    if not required:
        options |= {"default": "", "allow_blank": True}
    return serializers.CharField(**options)


def _text_or_null() -> serializers.CharField:
    return serializers.CharField(allow_null=True)


class Edition(Shape):
    key = serializers.CharField(help_text="Send this as `edition` to read that edition.")
    title = serializers.CharField()
    published = serializers.BooleanField()
    at = serializers.DateTimeField()
    correction = serializers.CharField()


class Round(Shape):
    slug = serializers.CharField()
    name = serializers.CharField()
    scheme = serializers.CharField()
    state = serializers.CharField()
    valuation_date = serializers.DateField()
    deadline = serializers.DateField(allow_null=True)
    fictional = serializers.BooleanField()
    notice = _text("A notice about where its figures come from, to show with them.")
    up_to_date = serializers.BooleanField(
        help_text="False while the flags are being worked out again."
    )
    editions = Edition(many=True)


class Fund(Shape):
    slug = serializers.CharField()
    name = serializers.CharField()
    firm = _text_or_null()
    signed_version = serializers.IntegerField(allow_null=True)


class Finding(Shape):
    severity = serializers.CharField()
    code = serializers.CharField()
    message = serializers.CharField()
    fund = _text_or_null()
    item = _text_or_null()
    period = _text_or_null()
    file = _text_or_null()
    sheet = _text_or_null()
    cell = _text_or_null()
    seen = _text_or_null()
    page = serializers.IntegerField(
        allow_null=True, help_text="The page of a PDF, counting from 1."
    )
    needs_explanation = serializers.BooleanField(
        help_text="True if the actuary must explain this warning when signing."
    )


class ProposedMatch(Shape):
    item = serializers.CharField()
    period = serializers.ChoiceField(PERIODS)
    # The serializer takes its fields off the class, so this does not hide `Field.label`.
    label: Any = serializers.CharField(help_text="The label, as the file words it.")
    value = serializers.JSONField(allow_null=True)
    sheet = _text_or_null()
    cell = _text_or_null()
    page = serializers.IntegerField(allow_null=True)


class Outcome(Shape):
    measure = serializers.ChoiceField(list(MEASURES))
    flag = serializers.ChoiceField([flag.value for flag in Flag])
    value = serializers.FloatField(allow_null=True)
    status = _text_or_null()
    rank = serializers.IntegerField(allow_null=True)
    close = serializers.BooleanField()
    missing = serializers.ListField(child=serializers.CharField())


class Submission(Shape):
    id = serializers.IntegerField()
    fund = serializers.CharField()
    number = serializers.IntegerField()
    state = serializers.ChoiceField(["errors", "unsigned", "signed", "sent_back"])
    sent_back_reason = _text_or_null()
    findings = Finding(many=True)
    proposals = ProposedMatch(many=True, help_text="These are left out until they are confirmed.")


@extend_schema_field(
    {
        "type": "object",
        "properties": {
            key: {"type": "object", "description": f"{name_of(key)} ({item.kind.unit})"}
            for key, item in ITEMS.items()
        },
    }
)
class _Values(serializers.DictField):
    pass


class WholeSubmission(Submission):
    values = _Values(help_text="By item key: current, previous, and perhaps not_applicable.")
    flags = Outcome(many=True, help_text="The initial flags, as if it were signed now.")


class Upload(Shape):
    id = serializers.IntegerField()
    name = serializers.CharField()
    state = serializers.ChoiceField(["checking", "checked", "refused"])
    findings = Finding(
        many=True, help_text="The findings about the file, and those about each fund in it."
    )
    skipped = serializers.ListField(child=serializers.CharField())
    submissions = Submission(many=True)
    schedule = serializers.IntegerField(allow_null=True)


class AFile(Shape):
    file = serializers.FileField(allow_empty_file=True)


class NewUpload(AFile):
    fund = _text(
        "The fund's name, slug or code, for a file that names none.", required=False, longest=220
    )
    afresh = serializers.BooleanField(default=False, help_text="Keep nothing that was sent before.")


class Confirmation(Exact):
    items = serializers.ListField(
        child=serializers.CharField(max_length=100),
        required=False,
        help_text="The keys of the items whose proposals are accepted. By default, all of them.",
    )


class Signature(Shape):
    name = _text(
        "The signing actuary. By default, the token's holder.", required=False, longest=200
    )
    qualification = _text("The signing actuary's qualification, such as FIA.", longest=200)
    declaration = serializers.BooleanField(help_text=f"True, to declare: {DECLARATION}")
    explanations = serializers.ListField(
        child=serializers.CharField(allow_blank=True, max_length=4000),
        default=list,
        help_text="One for each finding that needs one, or one for every warning, in their order.",
    )

    def validate_declaration(self, declared: bool) -> bool:
        if not declared:
            raise serializers.ValidationError("A return cannot be signed without the declaration.")
        return declared


class Document(Shape):
    id = serializers.IntegerField()
    kind = serializers.CharField()
    name = serializers.CharField()
    size = serializers.IntegerField()
    checksum = _text("The file's SHA-256 checksum.")


class NewDocument(AFile):
    kind = serializers.ChoiceField(list(DOCUMENTS))


class Proposal(Shape):
    flag = serializers.CharField()
    reason = serializers.CharField()


class LastRound(Shape):
    year = serializers.IntegerField()
    value = serializers.FloatField(allow_null=True)
    flag = serializers.CharField()


class FlagRow(Outcome):
    last_round = LastRound(allow_null=True, help_text="The flag as it was published.")
    id = serializers.IntegerField()
    fund = serializers.CharField()
    unit = _text("Such as % of pay. A shock is set against pay or against spending power.")
    initial_flag = serializers.CharField()
    state = serializers.ChoiceField(["open", "proposed", "approved"])
    needs_decision = serializers.BooleanField(
        help_text="If false, it is open until the round is published."
    )
    reason = _text("GAD's reason for an approved flag.")
    proposal = Proposal(allow_null=True, help_text="Only reviewers are given this.")


class Workings(FlagRow):
    why = serializers.CharField()
    steps = serializers.ListField(child=serializers.DictField())
    inputs = serializers.ListField(child=serializers.DictField())
    thresholds = serializers.ListField(child=serializers.DictField())
    headroom = serializers.ListField(child=serializers.DictField())
    decisions = serializers.IntegerField(
        allow_null=True,
        help_text="How many decisions the flag has. Reviewers send it back as `seen`.",
    )


class Decision(Shape):
    flag = _text(
        "The request is refused unless this is the flag that it would act on.",
        required=False,
        longest=20,
    )
    reason = _text("A reason is needed to propose or reject.", required=False)
    seen = serializers.IntegerField(
        required=False, help_text="The request is refused unless the flag has this many decisions."
    )


class NewProposal(Decision):
    flag = _text("Give red, amber, white or green.", longest=20)


class Greens(Shape):
    ids = serializers.ListField(child=serializers.IntegerField(), max_length=20_000)


class Count(Shape):
    count = serializers.IntegerField()


class Reason(Shape):
    reason = _text()


class Transition(Shape):
    action = serializers.ChoiceField(list(TRANSITIONS))
    reason = _text("A reason is needed to start a correction.", required=False)


class Commentary(Shape):
    summary = _text(required=False, longest=20_000)
    recommendations = _text(required=False, longest=20_000)
    seen = serializers.IntegerField(help_text="How many times it has been saved, as last read.")


class Change(Shape):
    contributions = serializers.FloatField(
        default=0, min_value=-100, max_value=100, help_text="A percentage of pay."
    )
    assets = serializers.FloatField(
        default=0, min_value=-200_000, max_value=200_000, help_text="£m."
    )
    return_seeking_share = serializers.FloatField(
        default=0, min_value=-100, max_value=100, help_text="Points."
    )


class Shifts(Shape):
    before = Outcome(many=True)
    after = Outcome(many=True)


class Message(Shape):
    by = serializers.CharField(read_only=True)
    at = serializers.DateTimeField(read_only=True)
    text = _text()


class Query(Shape):
    id = serializers.IntegerField()
    measure = serializers.CharField()
    awaiting_gad = serializers.BooleanField()
    closed = serializers.BooleanField()
    messages = Message(many=True)


class NewQuery(Shape):
    measure = serializers.ChoiceField(list(MEASURES), default="")
    text = _text()
