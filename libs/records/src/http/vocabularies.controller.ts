import { Controller, Get, Param } from '@nestjs/common';
import { type Static, Type } from '@sinclair/typebox';
import { VOCABULARIES, type VocabularyEntry } from '#interchange';
import {
  Answers,
  fold,
  Invalid,
  NotFound,
  Public,
  Search,
  SearchOf,
  SearchParams,
  type SearchView,
  Settings,
} from '#kernel';

const text = Type.String();
const EntryView = Type.Object(
  {
    id: text,
    type: text,
    title: Type.Object({ en: text }),
    title_l10n: text,
    props: Type.Record(text, text),
    tags: Type.Array(text),
    links: Type.Object({ self: text }),
  },
  { title: 'VocabularyEntry' },
);
type EntryView = Static<typeof EntryView>;

/** With the names by which it is found, folded. */
type Listed = VocabularyEntry & { names: string[] };

const FILTERS = { suggest: null, tags: null, sort: ['bestmatch', 'title', 'newest', 'oldest'] };

@Controller('api/vocabularies/:type')
@Public()
export class VocabulariesController {
  private readonly loaded = new Map<string, Listed[]>();

  constructor(private readonly settings: Settings) {}

  @Get()
  @Answers(200, 'Search resourcetypes, licenses or languages', SearchOf(EntryView))
  async search(
    @Param('type') type: string,
    @SearchParams(FILTERS) search: Search,
  ): Promise<SearchView<EntryView>> {
    const [syntax] = /[\w.]+:(?=\S)|\b(?:AND|OR|NOT)\b/.exec(search.q) ?? [];
    if (syntax) throw Invalid.field('q', `A vocabulary is searched by words alone, without "${syntax}".`);
    const typed = fold([search.q, ...search.values('suggest')].join(' ').replace(/["*]/g, '')).trim();
    const [words, tags] = [typed.split(/\s+/), search.values('tags')];
    const isNamed = ({ names }: Listed): number => Number(typed !== '' && names.includes(typed));
    const entries = await this.entriesOf(type);
    const unknown = tags.find((tag) => !entries.some((entry) => entry.tags.includes(tag)));
    if (unknown) throw Invalid.field('tags', `No entry of "${type}" has the tag "${unknown}".`);
    const found = entries
      .filter((entry) => tags.every((tag) => entry.tags.includes(tag)))
      .filter(({ names }) => words.every((word) => names.some((name) => name.includes(word))))
      .sort((a, b) =>
        search.sort === 'title' ? a.title.localeCompare(b.title, 'en') : isNamed(b) - isNamed(a),
      );
    const { hits, total } = search.pageOf(found);
    return search.answer(
      this.settings.publicUrl,
      hits.map((entry) => this.view(type, entry)),
      total,
    );
  }

  @Get(':entry')
  @Answers(200, "Read a vocabulary's entry", EntryView)
  async read(@Param('type') type: string, @Param('entry') id: string): Promise<EntryView> {
    const entry = (await this.entriesOf(type)).find((each) => each.id === id);
    if (!entry)
      throw new NotFound(`The vocabulary "${type}" has no "${id}". A record may use that id even so.`);
    return this.view(type, entry);
  }

  private async entriesOf(type: string): Promise<Listed[]> {
    const load = VOCABULARIES.get(type);
    if (!load)
      throw new NotFound(
        `There is no vocabulary "${type}". There are: ${[...VOCABULARIES.keys()].join(', ')}.`,
      );
    const entries =
      this.loaded.get(type) ??
      (await load()).map((entry) => {
        const { short_title = '', alpha_2 = '' } = entry.props;
        return { ...entry, names: [entry.id, entry.title, short_title, alpha_2].map(fold) };
      });
    this.loaded.set(type, entries);
    return entries;
  }

  private view(type: string, { id, title, props, tags }: VocabularyEntry): EntryView {
    const self = `${this.settings.apiUrl}/vocabularies/${type}/${encodeURIComponent(id)}`;
    return { id, type, title: { en: title }, title_l10n: title, props, tags, links: { self } };
  }
}
