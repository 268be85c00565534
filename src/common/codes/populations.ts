// The codes of changes to populations' names, parents and visibility, each with its meaning.

export const POPULATION_WARNINGS = {
  "Imports: names and parents": {
    POPULATION_RENAMED: "The files give a stored population another name, and it takes that name.",
    NAME_KEPT: "The files call a stored population something else, and it keeps its name. Check that they are of it.",
    PARENT_CHANGED: "The files put a stored population under another parent.",
    PARENT_KEPT: "The files give a parent, and the population keeps the one that an admin set.",
    POPULATION_HIDDEN: "The population is left out of lists: an admin has hidden it, or a revert leaves it no figures.",
    NAMES_NOT_RESTORED: "The reverted import was made by release 0.1.0, which kept no record of names and parents.",
  },
} as const;
