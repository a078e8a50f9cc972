"""The works that a methods paragraph can cite."""

from typing import NamedTuple


class Work(NamedTuple):
    cited_as: str
    authors: str
    title: str
    place: str
    doi: str | None = None

    @property
    def entry(self) -> str:
        return f"{self.authors} ({self.cited_as[-4:]}). {self.title}. {self.place}."


ALON = Work(
    "Alon et al., 1995",
    "Alon N, Yuster R, Zwick U",
    "Color-coding",
    "Journal of the ACM 42(4):844–856",
    "10.1145/210332.210337",
)
BETZLER = Work(
    "Betzler, 2006",
    "Betzler N",
    "Steiner tree problems in the analysis of biological networks",
    "Diploma thesis",
)
DITTRICH = Work(
    "Dittrich et al., 2008",
    "Dittrich MT, Klau GW, Rosenwald A, Dandekar T, Müller T",
    "Identifying functional modules in protein–protein interaction networks: an integrated exact approach",
    "Bioinformatics 24(13):i223–i231",
    "10.1093/bioinformatics/btn161",
)
DREYFUS = Work(
    "Dreyfus and Wagner, 1971",
    "Dreyfus SE, Wagner RA",
    "The Steiner problem in graphs",
    "Networks 1(3):195–207",
    "10.1002/net.3230010302",
)
HE = Work(
    "He and Singh, 2007",
    "He H, Singh AK",
    "Efficient algorithms for mining significant substructures in graphs with quality guarantees",
    "Seventh IEEE International Conference on Data Mining",
    "10.1109/ICDM.2007.11",
)
HUANGFU = Work(
    "Huangfu and Hall, 2018",
    "Huangfu Q, Hall JAJ",
    "Parallelizing the dual revised simplex method",
    "Mathematical Programming Computation 10(1):119–142",
    "10.1007/s12532-017-0130-5",
)
KLEIN = Work(
    "Klein and Ravi, 1995",
    "Klein P, Ravi R",
    "A nearly best-possible approximation algorithm for node-weighted Steiner trees",
    "Journal of Algorithms 19:104–115",
)
KOYUTURK = Work(
    "Koyutürk et al., 2006",
    "Koyutürk M, Kim Y, Subramaniam S, Szpankowski W, Grama A",
    "Detecting conserved interaction patterns in biological networks",
    "Journal of Computational Biology 13(7):1299–1322",
)
MEHLHORN = Work(
    "Mehlhorn, 1988",
    "Mehlhorn K",
    "A faster approximation algorithm for the Steiner problem in graphs",
    "Information Processing Letters 27(3):125–128",
    "10.1016/0020-0190(88)90066-X",
)
POUNDS = Work(
    "Pounds and Morris, 2003",
    "Pounds S, Morris SW",
    "Estimating the occurrence of false positives and false negatives in microarray studies by "
    "approximating and partitioning the empirical distribution of p-values",
    "Bioinformatics 19(10):1236–1242",
)
SCOTT = Work(
    "Scott et al., 2005",
    "Scott MS, Perkins T, Bunnell S, Pepin F, Thomas DY, Hallett M",
    "Identifying regulatory subnetworks for a set of genes",
    "Molecular and Cellular Proteomics 4:683–692",
)
SEUFERT = Work(
    "Seufert et al., 2010",
    "Seufert S, Bedathur S, Mestre J, Weikum G",
    "Bonsai: growing interesting small trees",
    "Research report, Max Planck Institute for Informatics",
)
WONG = Work(
    "Wong, 1984",
    "Wong RT",
    "A dual ascent approach for Steiner tree problems on a directed graph",
    "Mathematical Programming 28:271–287",
    "10.1007/BF02612335",
)


class Citations:
    """Remembers what a text has cited."""

    def __init__(self) -> None:
        self.works: set[Work] = set()

    def __call__(self, *works: Work) -> str:
        self.works.update(works)
        return f"({'; '.join(work.cited_as for work in works)})" if works else ""
