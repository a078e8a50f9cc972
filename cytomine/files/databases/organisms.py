"""What organisms are called: by NCBI's taxon, by the file, and by people."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

_USUAL = (
    ("Homo sapiens", "9606", "human"),
    ("Mus musculus", "10090", "mouse"),
    ("Rattus norvegicus", "10116", "rat"),
    ("Saccharomyces cerevisiae", "4932", "559292", "yeast", "budding yeast"),
    ("Schizosaccharomyces pombe", "4896", "284812", "fission yeast", "pombe"),
    ("Drosophila melanogaster", "7227", "fly", "fruit fly", "drosophila"),
    ("Caenorhabditis elegans", "6239", "worm"),
    ("Danio rerio", "7955", "zebrafish"),
    ("Xenopus laevis", "8355", "frog", "xenopus"),
    ("Gallus gallus", "9031", "chicken"),
    ("Bos taurus", "9913", "cow", "cattle"),
    ("Sus scrofa", "9823", "pig"),
    ("Arabidopsis thaliana", "3702", "arabidopsis"),
    ("Escherichia coli", "562", "83333", "316407", "511145"),
    ("SARS-CoV-2", "2697049"),
)
_BY_TAXON = {taxon: names for names in _USUAL for taxon in names if taxon.isdigit()}


def name_organisms(written: Mapping[str, str]) -> dict[str, str]:
    """A distinct name for each taxon, from what the file calls it. Strains of a species get their taxon."""
    names = {
        taxon: _BY_TAXON[taxon][0] if taxon in _BY_TAXON else name.replace("#", " ").strip() or taxon
        for taxon, name in written.items()
    }
    uses = Counter(names.values())
    return {taxon: name if uses[name] == 1 else f"{name} {taxon}" for taxon, name in names.items()}


def other_names(taxon: str, written: Mapping[str, str]) -> tuple[str, ...]:
    """What else a user may call the organism. Never the taxon of another in the file."""
    usual = _BY_TAXON.get(taxon, ())
    species = (usual[0] if usual else written[taxon]).partition(" (")[0]
    genus, _, epithet = species.partition(" ")
    short = (f"{genus[:1]}. {epithet}", f"{genus[:1]}.{epithet}", genus[:1] + epithet) if epithet else ()
    return taxon, written[taxon], species, *short, *(name for name in usual if name not in written)
