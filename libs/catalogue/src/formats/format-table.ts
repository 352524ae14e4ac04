import { LANGUAGES, PROJECTS } from './table/code.js';
import { ARCHIVES, CHECKSUMS, DATA, DATABASES, MACHINE_LEARNING, SOCIAL_SCIENCE } from './table/data.js';
import { LINGUISTICS, PRESENTATIONS, TABLES, TEXTS } from './table/documents.js';
import { CLIMATE, GEOPHYSICS, GIS } from './table/earth.js';
import { ELECTRONICS, MODELS, SIMULATION } from './table/engineering.js';
import { type FormatGroup, merged } from './table/format-group.js';
import {
  ELECTROPHYSIOLOGY,
  GENOMICS,
  NEUROIMAGING,
  PHYLOGENETICS,
  PROTEOMICS,
} from './table/life-sciences.js';
import { AUDIO, IMAGES, MICROSCOPY, VIDEO } from './table/media.js';
import {
  ASTRONOMY,
  CHEMISTRY,
  CRYSTALLOGRAPHY,
  MOLECULAR_DYNAMICS,
  PARTICLE_PHYSICS,
} from './table/physical-sciences.js';

/**
 * An extension that several formats share is listed once. It is open if one of its common uses is, since a name cannot
 * tell them apart: `.key` is a Keynote file, but also a cryptographic key and a simulation's input.
 */
export const FORMAT_TABLE = {
  tabular: merged(TABLES),
  text: merged(TEXTS, LINGUISTICS),
  presentation: merged(PRESENTATIONS),
  image: merged(IMAGES, MICROSCOPY),
  audio: merged(AUDIO),
  video: merged(VIDEO),
  archive: merged(ARCHIVES),
  data: merged(DATA, CHECKSUMS, MACHINE_LEARNING, SOCIAL_SCIENCE),
  database: merged(DATABASES),
  geospatial: merged(GIS, CLIMATE, GEOPHYSICS),
  model: merged(MODELS, SIMULATION, ELECTRONICS),
  scientific: merged(
    GENOMICS,
    PHYLOGENETICS,
    PROTEOMICS,
    NEUROIMAGING,
    ELECTROPHYSIOLOGY,
    CHEMISTRY,
    MOLECULAR_DYNAMICS,
    CRYSTALLOGRAPHY,
    ASTRONOMY,
    PARTICLE_PHYSICS,
  ),
  code: merged(LANGUAGES, PROJECTS),
} satisfies Record<string, FormatGroup>;

export type FileKind = keyof typeof FORMAT_TABLE;
