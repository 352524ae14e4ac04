import type { FormatGroup } from './format-group.js';

export const TABLES: FormatGroup = {
  open: `
    csv tsv tab psv ssv dsv csvy ecsv ods fods ots sxc stc sdc gnumeric gnm parquet pq arrow arrows ipc
    feather fst orc avro dif slk sylk arff xrff prn fwf csvw tbl table`,
  proprietary: {
    'csv ods': `
      xlsx xls xlsm xlsb xlt xltx xltm xla xlam xlc xld xll xlm xlr xlw numbers wk1 wk2 wk3 wk4 wks wb1 wb2
      wb3 wq1 wq2 qpw`,
    csv: `
      sav zsav por dta sas7bdat sas7bcat sd2 sd7 jmp mtw mpj mpx wf1 opj opju ogwu pzf pzfx prism gsheet jnb
      nsdstat twbx hyper pbix`,
  },
};

export const TEXTS: FormatGroup = {
  open: `
    txt text md markdown mdown mkd mdx myst rst rest adoc asciidoc org textile wiki mediawiki pod man roff
    texi texinfo nfo readme me tex latex ltx sty cls clo dtx ins aux toc lof lot blg dvi tikz pgf lyx bib
    bibtex bbl bst bbx cbx ris nbib enw csl pdf pdfa pdfxml fdf xfdf odt fodt ott odm odf sxw sxg sxm abw
    sla html htm xhtml shtml mhtml mht sgml sgm dita ditamap dbk jats nxml mml mathml epub fb2 opf log out
    err stdout stderr ps djvu djv typ srt vtt ass ssa sub sbv ttml eml mbox msg pst wps pub ics vcard po pot
    mo xliff xlf tmx tbx hocr alto otf ttf ttc woff woff2 pfb afm`,
  proprietary: {
    'odt pdf': 'doc docx docm dotx dotm rtf pages wpd lwp gdoc hwp wri wcm',
    pdf: 'indd qxp one xps oxps chm spv spo',
    epub: 'mobi azw azw3 ibooks',
    'ris bib': 'enl enlx',
    eml: 'ost olm',
  },
};

export const LINGUISTICS: FormatGroup = {
  open: `
    tei conll conllu conllup conllx cupt textgrid pitch pitchtier intensitytier formant praat eaf etf pfsx
    cha cex trs exb exs coma flextext lift fwbackup imdi cmdi folia naf kaf tcf vrt vert ann a1 a2 iob bio
    mrg ptb penman amr rs3 rs4 dis tgf lab mlf ctm stm rttm uem arpa lm lex lexc twol foma hfst att dic dict
    aff dix cg3 xmi`,
  proprietary: {},
};

export const PRESENTATIONS: FormatGroup = {
  open: 'odp fodp otp sxi key',
  proprietary: {
    'odp pdf': 'ppt pptx pptm pps ppsx ppsm potx potm gslides keynote',
  },
};
