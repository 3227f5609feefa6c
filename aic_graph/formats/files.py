"""Models to and from files and bytes."""

from __future__ import annotations

import contextlib
import os
import re

from .._arguments import checked_flag
from .._decoding import DOUBLE_BYTE_ENCODINGS, MOST_BYTES, decode, is_utf8, unpacked
from .._warn import collected, warn
from ..errors import FormatError, InputError
from ..models.convert import as_source
from ..models.source import Source
from . import bn_fit, disk, foreign
from .networks.node_kinds import NodeKindError
from .registry import FORMATS, by_extension, by_name, reader
from .syntax import r_objects
from .syntax.text import FileText
from .uai import evidence as uai_evidence

_FOR_CONTENT = "For a file's content, use ag.formats.from_bytes."


def read(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    discrete_part: bool = False,
    evidence: bool | None = None,
    model: object = None,
) -> Source:
    """Read a model from a file of this package, Hugin, GeNIe, Netica, bnlearn, pgmpy or pyAgrum.

    The formats are .aic.json, BIF, XMLBIF, NET, XDSL, DNE, DSC, UAI, pgmpy's Gaussian JSON, and ``bn.fit`` objects in
    R's .rda and .rds files. The content decides the format, and whether the file is compressed. Reading does no
    inference, and its time is linear in the size.

    Parameters
    ----------
    path
        The file. A UAI evidence file, ``a.uai.evid``, gives the model beside it with that evidence.
    encoding
        The text encoding, for a file in a code page other than Windows-1252 that does not declare it.
    discrete_part
        Read a network that has decisions or continuous nodes. Each decision becomes a uniform choice, and
        continuous nodes are left out with all that depends on them. Utility nodes are always left out.
    evidence
        Whether to apply the evidence that comes with a model: the findings saved in a Netica file, or the evidence
        file beside a UAI model. By default it is not applied, and a warning says so.
    model
        For a UAI evidence file whose model does not lie beside it: the path of that model, or the model itself.

    Returns
    -------
    Source
        The model, with the positions, labels and comments that the file has.

    Raises
    ------
    FormatError
        If the file is damaged, too large, or holds something that no model here can represent. The
        message gives the file, the line, the variable and the cause. Where ``discrete_part=True`` would
        help, it is the subclass `formats.NodeKindError`.
    OSError
        If the file cannot be opened.

    Warns
    -----
    AICWarning
        If evidence or nodes are left out, rows are rescaled or the encoding is a guess.

    See Also
    --------
    write, formats.from_bytes
    """
    file = disk.as_path(path, _FOR_CONTENT)
    evidence = None if evidence is None else checked_flag(evidence, "evidence")
    if model is not None or uai_evidence.is_evidence_name(file):
        observations = uai_evidence.load(file, encoding)
        model = uai_evidence.model_beside(file) if model is None else model
        if isinstance(model, str | os.PathLike):
            model = read(model, encoding=encoding, discrete_part=discrete_part, evidence=False)
        return as_source(model) if evidence is False else uai_evidence.read(observations, as_source(model))
    source = from_bytes(disk.load(file), str(file), encoding=encoding, discrete_part=discrete_part, evidence=evidence)
    if evidence is not False and (beside := uai_evidence.evidence_beside(file)):
        if evidence:
            return uai_evidence.read(uai_evidence.load(beside, encoding), source)
        warn(
            f"{file}: The evidence beside this model was not applied. To apply it, use ag.read({str(beside)!r}). "
            "To leave it out with no warning, pass evidence=False."
        )
    return source


def write(model: object, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    """Save a model at full precision. If anything fails, a file already at ``path`` is left as it was.

    Parameters
    ----------
    model
        An aic_graph, pgmpy or pyAgrum model.
    path
        The file. Its extension gives the format, and a final ``.gz`` compresses it. Only ``.aic.json``
        holds every kind of model and name.
    format
        ``"aic"``, ``"bif"``, ``"xmlbif"``, ``"net"``, ``"xdsl"``, ``"uai"`` or ``"dne"``, in place of the extension.

    Raises
    ------
    FormatError
        If the format cannot hold this kind of model, or one of its names.
    OSError
        If the file cannot be written.

    Warns
    -----
    AICWarning
        If the distribution is kept but names are not: numbers become text, or the format has no names.

    See Also
    --------
    read, formats.to_bytes

    Examples
    --------
    >>> import aic_graph as ag, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ag.write(ag.examples.sprinkler(), pathlib.Path(folder, "lawn.bif.gz"))
    ...     ag.read(pathlib.Path(folder, "lawn.bif.gz"))
    <BayesianNetwork 'sprinkler': 4 variables, 4 edges>
    """
    if isinstance(path, Source):
        raise InputError("The model comes first and the path second: ag.write(model, path).")
    file = disk.as_path(path, _FOR_CONTENT)
    chosen = by_extension(file.name) if format is None else by_name(format)
    if chosen is None:
        endings = ", ".join(each.extensions[0] for each in FORMATS)
        raise FormatError(f"{file}: The name does not tell the format. End it in one of {endings}, or pass format=.")
    try:
        data = to_bytes(model, chosen.name)
    except FormatError as error:
        raise FormatError(f"{file}: {error}") from None
    disk.store(file, data)


def from_bytes(
    data: bytes | bytearray | memoryview,
    filename: str = "<bytes>",
    *,
    encoding: str | None = None,
    discrete_part: bool = False,
    evidence: bool | None = None,
) -> Source:
    """`read` for a file's content, such as an upload.

    Parameters
    ----------
    data
        The bytes of the file, which may be compressed.
    filename
        What messages call the file. Its extension counts only if the content starts like no format.
    encoding, discrete_part, evidence
        As for `aic_graph.read`.

    Returns
    -------
    Source
        The model.

    See Also
    --------
    aic_graph.read, to_bytes

    Examples
    --------
    >>> from aic_graph.formats import from_bytes
    >>> from_bytes(b"variable coin { type discrete [2] { heads, tails }; } probability (coin) { table .5 .5; }")
    <BayesianNetwork: 1 variable, 0 edges>
    """
    if not isinstance(data, bytes | bytearray | memoryview):
        raise InputError(f"Expected the bytes of a file, not a {type(data).__name__}.")
    filename = str(filename)
    discrete_part = checked_flag(discrete_part, "discrete_part")
    evidence = None if evidence is None else checked_flag(evidence, "evidence")
    content = unpacked(bytes(data), filename)
    if r_objects.MAGIC.match(content):
        return bn_fit.read(FileText(filename, "", discrete_part), content, encoding)
    try:
        with collected() as notes:  # a file that is refused gives no warnings
            model = _from_text(content, filename, encoding, discrete_part, evidence)
    except FormatError as error:
        if encoding is None and not isinstance(error, NodeKindError) and not is_utf8(content):
            _refuse_if_in_another_code_page(content, filename)
        raise
    for note in notes:
        warn(note)
    return model


def to_bytes(model: object, format: str = "aic") -> bytes:
    """What `write` would save, as UTF-8.

    Parameters
    ----------
    model
        An aic_graph, pgmpy or pyAgrum model.
    format
        The name or an extension of one of `FORMATS`.

    Returns
    -------
    bytes
        The content of the file.

    See Also
    --------
    aic_graph.write, from_bytes

    Examples
    --------
    >>> import aic_graph as ag
    >>> ag.formats.from_bytes(ag.formats.to_bytes(ag.examples.xor())) == ag.examples.xor()
    True
    """
    text = by_name(format)._write(as_source(model))
    try:
        data = text.encode("utf-8")
    except UnicodeEncodeError as error:
        near = text[max(error.start - 10, 0) : error.end + 10]
        raise FormatError(f"A name is not valid Unicode, so no file can hold it: see {near!r}.") from None
    if len(data) > MOST_BYTES:
        raise FormatError(
            f"The file would be over the limit of {MOST_BYTES // 2**20} MiB, and could not be read again."
        )
    return data


def _from_text(data: bytes, filename: str, encoding: str | None, discrete_part: bool, evidence: bool | None) -> Source:
    try:
        document = FileText(filename, decode(data, filename, encoding), discrete_part, evidence)
    except FormatError:
        if message := foreign.by_extension(filename):
            raise FormatError(f"{filename}: {message}") from None
        raise
    return reader(document)(document)


def _refuse_if_in_another_code_page(data: bytes, filename: str) -> None:
    """Raise an error that names the code pages in which a refused file can be read, if there are any.

    In Japanese and Chinese code pages, the second byte of a character can be that of a brace or a backslash. So
    reading such a file as Windows-1252 breaks its syntax, and the first error would blame the wrong thing.
    """
    if not re.search(rb"[\x81-\xfe][\\{}|\[\]]", data):
        return
    fitting = []
    for encoding in DOUBLE_BYTE_ENCODINGS:
        with contextlib.suppress(FormatError), collected():
            _from_text(data, filename, encoding, discrete_part=True, evidence=False)
            fitting.append(f"encoding={encoding!r} for {DOUBLE_BYTE_ENCODINGS[encoding]}")
    if fitting:
        raise FormatError(
            f"{filename}, line 1: The file is not UTF-8 but in another code page. Save it as UTF-8, or pass "
            f"{', or '.join(fitting)}."
        ) from None
