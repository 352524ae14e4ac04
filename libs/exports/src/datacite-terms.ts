/** Looks up DataCite's spelling of a term by InvenioRDM's id, which is in lower case and may have hyphens. */
function terms(spellings: string, others: Record<string, string> = {}): (id?: string) => string | undefined {
  const byId = new Map([
    ...spellings.split(/\s+/).map((term) => [term.toLowerCase(), term] as const),
    ...Object.entries(others),
  ]);
  return (id = '') => byId.get(id.toLowerCase().replaceAll('-', ''));
}

// Those of DataCite's schema 4.5.

export const contributorType = terms(`ContactPerson DataCollector DataCurator DataManager Distributor Editor
  HostingInstitution Producer ProjectLeader ProjectManager ProjectMember RegistrationAgency RegistrationAuthority
  RelatedPerson Researcher ResearchGroup RightsHolder Sponsor Supervisor WorkPackageLeader`);

export const titleType = terms('AlternativeTitle Subtitle TranslatedTitle');

export const dateType = terms(
  'Accepted Available Copyrighted Collected Created Issued Submitted Updated Valid Withdrawn',
);

export const descriptionType = terms('Abstract Methods SeriesInformation TableOfContents TechnicalInfo');

export const identifierType = terms(
  'ARK arXiv bibcode DOI EAN13 EISSN Handle IGSN ISBN ISSN ISTC LISSN LSID PMID PURL UPC URL URN w3id',
  { ads: 'bibcode' },
);

export const relationType =
  terms(`IsCitedBy Cites IsCollectedBy Collects IsSupplementTo IsSupplementedBy IsContinuedBy
  Continues IsDescribedBy Describes HasMetadata IsMetadataFor HasVersion IsVersionOf IsNewVersionOf IsPartOf
  IsPreviousVersionOf IsPublishedIn HasPart IsReferencedBy References IsDocumentedBy Documents IsCompiledBy Compiles
  IsVariantFormOf IsOriginalFormOf IsIdenticalTo IsReviewedBy Reviews IsDerivedFrom IsSourceOf IsRequiredBy Requires
  IsObsoletedBy Obsoletes`);
