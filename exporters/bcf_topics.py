"""BCF 2.1: a topic for each run and kind of failure or review. A later export updates it, since its id is stable."""

import math
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import bcf.v2.model as bcf
from bcf.xml_parser import XmlParserSerializer
from xsdata.models.datatype import XmlDateTime

from railbim.core.about import DISCLAIMER, VERSION
from railbim.core.check import Status
from railbim.core.text import text
from railbim.core.units import DEGREE, METRE
from railbim.exporters.clock import revision_date, timestamp, zip_date
from railbim.exporters.ifc.file import derived_id
from railbim.exporters.options import ExportOptions
from railbim.exporters.pictures.camera import Camera, framing
from railbim.exporters.pictures.snapshot import Colour, render
from railbim.exporters.properties import outcome
from railbim.exporters.signatures import bcf_project_id
from railbim.model.changes import Topic
from railbim.model.colours import VERDICT_COLOURS
from railbim.model.findings import Finding, findings_of
from railbim.model.model import Model, Run
from railbim.model.part import Part, Placement, stable_uuid

# BCF 2.1 allows 45 to 60 degrees.
_FIELD_OF_VIEW = 60
_SNAPSHOT_SIZE = 720, 405
_ASPECT = _SNAPSHOT_SIZE[0] / _SNAPSHOT_SIZE[1]
# The angle is horizontal in BCF 2.1. A viewer that takes it as vertical shows more than is framed, never less.
_VERTICAL_FIELD = 2 * math.atan(math.tan(_FIELD_OF_VIEW * DEGREE / 2) / _ASPECT)
_LEAST_VIEW = 600.0  # mm
_GHOST: Colour = (0.72, 0.76, 0.8, 0.16)
_MOST_NAMED = 12
_AUTHOR = "railbim"
_DOS_FOLDER = 0x10
_TYPES = {Status.FAIL: ("Error", "High"), Status.REVIEW: ("Warning", "Normal")}
_GLOBAL_ID = re.compile("[0-9A-Za-z_$]{22}")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

View = tuple[Camera, bytes]


def write(model: Model, path: Path, options: ExportOptions) -> None:
    render_xml = XmlParserSerializer().serialize
    ifc = bcf.HeaderFile(filename=_legal(f"{path.stem}.ifc"), ifc_project=derived_id(model.project, "IfcProject"))
    models = [ifc, bcf.HeaderFile(filename=_legal(options.host.name))] if options.host else [ifc]
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in _files(model, bcf.Header(file=models), options.progress):
            entry = zipfile.ZipInfo(name, zip_date())
            entry.create_system = 0
            entry.external_attr = _DOS_FOLDER if entry.is_dir() else 0
            packing = zipfile.ZIP_STORED if isinstance(content, bytes) else zipfile.ZIP_DEFLATED
            archive.writestr(entry, content if isinstance(content, bytes | str) else render_xml(content), packing)
        if model.status is Status.PASS:
            # There is no first topic to say it in.
            archive.comment = DISCLAIMER.encode()


def _files(model: Model, header: bcf.Header, progress: Callable[[int, int], None]) -> Iterator[tuple[str, object]]:
    project = bcf.Project(name=_legal(model.project), project_id=bcf_project_id(model.project))
    yield "bcf.version", bcf.Version(version_id="2.1", detailed_version="2.1")
    yield "project.bcfp", bcf.ProjectExtension(project=project, extension_schema="extensions.xsd")
    yield "extensions.xsd", _extensions()
    findings = [(run, finding) for run in model.runs for finding in _one_of_each(findings_of(run))]
    views: dict[object, View] = {}
    revised = XmlDateTime.from_datetime(revision_date(model.inputs))
    for index, (run, finding) in enumerate(findings):
        check, chosen = finding.check, set(finding.parts or run.parts)
        about = Topic(run.id, check.id, check.status)
        guid, view_guid = (str(stable_uuid(run.project, *about, each)) for each in ("", "view"))
        # The floors of a tower look the same, so they share a picture.
        key = check.status, tuple((part.component, part.local_placement, part in chosen) for part in run.parts)
        camera, picture = views.get(key) or views.setdefault(key, _view(run, chosen, check.status))
        paragraphs = [*_paragraphs(run, finding, model), *([] if index else [DISCLAIMER])]
        viewpoint = bcf.ViewPoint(viewpoint="viewpoint.bcfv", snapshot="snapshot.png", guid=view_guid)
        topic = _topic(guid, run, finding, paragraphs, model)
        if model.revision and about in model.revision.altered:
            topic.modified_date, topic.modified_author = revised, _AUTHOR
        selected = _selection(finding.parts or (run, *run.parts), check.elements)
        yield f"{guid}/", b""
        yield f"{guid}/markup.bcf", bcf.Markup(header=header, topic=topic, viewpoints=[viewpoint])
        yield f"{guid}/viewpoint.bcfv", _viewpoint(view_guid, selected, camera.moved(run.placement))
        yield f"{guid}/snapshot.png", picture
        progress(index + 1, len(findings))
    runs = {run.id: run for run in model.runs}
    for about in model.revision.cured if model.revision else ():
        topic = _closed_topic(model, about, runs.get(about.run))
        topic.modified_date, topic.modified_author = revised, _AUTHOR
        yield f"{topic.guid}/", b""
        yield f"{topic.guid}/markup.bcf", bcf.Markup(header=header, topic=topic)


def _closed_topic(model: Model, about: Topic, now: Run | None) -> bcf.Topic:
    """One of the last issue that this one does not have."""
    checks = (*now.checks, *(check for part in now.parts for check in part.checks)) if now else ()
    status = max((check.status for check in checks if check.id == about.check), default=Status.PASS)
    if now is None:
        reason = "the run is gone"
    else:
        reason = "it is cured" if status is Status.PASS else f"it is now {status}, under a topic of its own"
    return bcf.Topic(
        guid=str(stable_uuid(model.project, *about, "")),
        title=_legal(f"{about.run}: {about.status} {about.check}"),
        description=f"Closed in issue {model.issue}: {reason}.",
        topic_type=_TYPES[about.status][0],
        priority=_TYPES[about.status][1],
        topic_status="Closed",
        labels=[str(about.status)],
        creation_date=XmlDateTime.from_datetime(timestamp()),
        creation_author=_AUTHOR,
    )


def _one_of_each(findings: list[Finding]) -> list[Finding]:
    """A run may break one rule in several places, and a topic's id is that of the rule. The worst comes first."""
    merged: dict[tuple[str, Status], Finding] = {}
    for finding in findings:
        key = finding.check.id, finding.check.status
        if first := merged.get(key):
            elements = tuple(dict.fromkeys(first.check.elements + finding.check.elements))
            check = replace(first.check, elements=elements).noted(text("Also: {}.", outcome(finding.check)))
            check = check.noted(finding.check.note if finding.check.note != first.check.note else None)
            finding = Finding(check, tuple(dict.fromkeys(first.parts + finding.parts)))
        merged[key] = finding
    return list(merged.values())


def _topic(guid: str, run: Run, finding: Finding, paragraphs: list[str], model: Model) -> bcf.Topic:
    status = finding.check.status
    return bcf.Topic(
        guid=guid,
        title=_legal(f"{run.id}: {status} {model.say(finding.headline)}"),
        description=_legal("\n\n".join(paragraphs)),
        topic_type=_TYPES[status][0],
        priority=_TYPES[status][1],
        topic_status="Open",
        labels=[str(status)],
        creation_date=XmlDateTime.from_datetime(timestamp()),
        creation_author=_AUTHOR,
    )


def _paragraphs(run: Run, finding: Finding, model: Model) -> Iterator[str]:
    check, names = finding.check, [part.id for part in finding.parts]
    yield f"{model.say(check.formula)} ({check.source})"
    if check.note:
        yield model.say(check.note)
    if names:
        rest = len(names) - _MOST_NAMED
        yield f"Parts, the worst first: {', '.join(names[:_MOST_NAMED])}{f' and {rest} more' if rest > 0 else ''}."
    if check.elements:
        yield f"Elements of the host, by GlobalId: {', '.join(check.elements)}."
    for words in (*run.notes, *(run.remedies if check.status is Status.FAIL else ())):
        yield model.say(words)


def _view(run: Run, chosen: set[Part], status: Status) -> View:
    """In the run's own frame. The rest of the run is faint, so that an anchor shows inside its shoe."""
    parts = {replace(part, run_placement=Placement()): part in chosen for part in run.parts}

    def colour(part: Part) -> Colour:
        return (*VERDICT_COLOURS[status], 1 - part.component.material.transparency / 2) if parts[part] else _GHOST

    camera = framing(filter(parts.get, parts), field_of_view=_VERTICAL_FIELD, aspect=_ASPECT, least_size=_LEAST_VIEW)
    return camera, render(parts, camera, size=_SNAPSHOT_SIZE, colour=colour)


def _selection(ours: tuple[Run | Part, ...], hosts: tuple[str, ...]) -> list[bcf.Component]:
    components = [bcf.Component(ifc_guid=each.guid, originating_system=f"railbim {VERSION}") for each in ours]
    return components + [bcf.Component(ifc_guid=guid) for guid in hosts if _GLOBAL_ID.fullmatch(guid)]


def _viewpoint(guid: str, components: list[bcf.Component], camera: Camera) -> bcf.VisualizationInfo:
    _, up, forward = (dict(zip("xyz", axis, strict=True)) for axis in (camera.axes().round(9) + 0.0).tolist())
    return bcf.VisualizationInfo(
        guid=guid,
        components=bcf.Components(
            selection=bcf.ComponentSelection(component=components),
            visibility=bcf.ComponentVisibility(default_visibility=True),
        ),
        perspective_camera=bcf.PerspectiveCamera(
            camera_view_point=bcf.Point(
                **{axis: round(at / METRE, 6) for axis, at in zip("xyz", camera.eye, strict=True)}
            ),
            camera_direction=bcf.Direction(**forward),
            camera_up_vector=bcf.Direction(**up),
            field_of_view=_FIELD_OF_VIEW,
        ),
    )


def _extensions() -> str:
    """The words that topics may use, as the XML schema that BCF asks for."""
    choices: dict[str, list[str]] = {
        "TopicType": [kind for kind, _ in _TYPES.values()],
        "TopicStatus": ["Open", "Closed"],
        "TopicLabel": list(_TYPES),
        "Priority": [priority for _, priority in _TYPES.values()],
    }
    # The schema's own words take a prefix, so that a bare `base` names markup.xsd's type, which has no namespace.
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">']
    lines.append('<xs:redefine schemaLocation="markup.xsd">')
    for name, words in choices.items():
        listed = "".join(f'<xs:enumeration value="{word}"/>' for word in words)
        restriction = f'<xs:restriction base="{name}">{listed}</xs:restriction>'
        lines.append(f'<xs:simpleType name="{name}">{restriction}</xs:simpleType>')
    return "\n".join([*lines, "</xs:redefine>", "</xs:schema>", ""])


def _legal(words: str) -> str:
    return _NOT_XML.sub(" ", words)
