"""The groups of one or several ortholog files, together."""

import os
from collections.abc import Sequence

from cytomine.conservation.orthologs import Orthologs, Roster, TwoColumns
from cytomine.errors import InputError, listing
from cytomine.files.delimited.sample import take_sample
from cytomine.files.eggnog import Annotations, at_one_level
from cytomine.files.ortholog_formats import read_ortholog_file
from cytomine.files.source import FilePath
from cytomine.files.text import opened


def read_orthologs(paths: Sequence[FilePath], level: str | None = None) -> Orthologs:
    """The groups of all these files together. `level` is eggNOG's taxonomic level, by taxid or name."""
    if not paths:
        raise InputError("The list of ortholog files is empty. Name a file.")
    rosters: list[Roster] = []
    unsettled: list[TwoColumns] = []
    annotations: list[Annotations] = []
    warnings: list[str] = []
    names = _short_names(paths)
    for path, name in names.items():
        with opened(path) as text:
            content = read_ortholog_file(take_sample(text), name)
        if isinstance(content, Annotations):
            annotations.append(content)
        elif isinstance(content, TwoColumns):
            unsettled.append(content)
        elif usable := [roster for roster in content if any(roster.identifiers)]:
            rosters += usable
        else:
            raise text.error("gives no protein a group. Check that it was saved or filtered as you meant.")
        warnings += text.warnings
    title = listing(sorted(names.values()), 3)
    if annotations:
        roster, chosen = at_one_level(annotations, level, warnings)
        rosters.append(roster)
        title += f" at eggNOG level {chosen}"
    elif level is not None:
        raise InputError(
            f"--ortholog-level is for eggNOG-mapper annotations, and there are none in {title}. Leave it out."
        )
    return Orthologs(title=title, rosters=rosters, unsettled=unsettled, warnings=tuple(warnings))


def _short_names(paths: Sequence[FilePath]) -> dict[str, str]:
    """Each file once, with its name; or with its path, where organisms' folders hold files of one name."""
    names = {os.fspath(path): os.path.split(path)[1] for path in paths}
    return names if len(set(names.values())) == len(names) else {path: path for path in names}
