export interface FormatGroup {
  /** Extensions of open formats, and of those that a science has made its standard. */
  open: string;
  /** Extensions of proprietary formats, by the open ones to use in their place. */
  proprietary: Record<string, string>;
}

/** Extensions are separated by spaces. One that several formats share is listed under its commonest use. */
export const FORMAT_TABLE = {
  tabular: {
    open: 'csv tsv tab psv ods fods parquet arrow feather orc avro dif arff',
    proprietary: {
      'csv ods': 'xlsx xls xlsm xlsb xlt xltx numbers wk1 wk3 wk4 wks qpw',
      csv: 'sav zsav por dta sas7bdat sd2 jmp mtw mpj wf1 opj opju pzf pzfx gsheet',
    },
  },
  text: {
    open: 'txt text md markdown rst adoc org tex ltx sty cls bib bbl bst ris pdf odt fodt ott html htm xhtml epub log ps djvu typ srt vtt tei conllu textgrid eaf eml mbox',
    proprietary: {
      'odt pdf': 'doc docx docm dot dotx rtf pages wpd wps lwp gdoc',
      pdf: 'pub indd qxp one xps chm',
      epub: 'mobi azw azw3',
      'ris bib': 'enl enlx',
      eml: 'msg pst',
    },
  },
  presentation: {
    open: 'odp fodp otp',
    proprietary: { 'odp pdf': 'ppt pptx pptm pps ppsx potx key gslides' },
  },
  image: {
    open: 'png apng jpg jpeg jp2 jpx j2k jxl tif tiff ptif gif svg svgz webp avif bmp exr pbm pgm ppm pnm xcf ora odg eps dng drawio',
    proprietary: {
      'tiff png': 'psd psb psp cpt pict pct afphoto',
      'svg pdf': 'ai cdr wmf emf vsd vsdx sketch afdesign',
      'dng tiff': 'cr2 cr3 crw nef nrw arw orf raf rw2 pef x3f',
      'jpg png': 'heic heif',
      'ome.tiff': 'czi lsm lif nd2 oib oif vsi zvi svs ndpi dm3 dm4',
    },
  },
  audio: {
    open: 'wav bwf flac ogg oga opus spx mp3 m4a aac aif aiff au mka mid midi wv musicxml mxl mei',
    proprietary: { 'flac wav': 'wma ra ram ape m4p aax ac3 dts amr dss ds2', musicxml: 'sib mus musx' },
  },
  video: {
    open: 'mp4 m4v mkv webm ogv mpg mpeg mj2 mxf avi y4m dpx',
    proprietary: { 'mp4 mkv': 'wmv asf mov qt flv f4v swf rm rmvb r3d braw prproj camrec' },
  },
  archive: {
    open: 'zip tar gz tgz bz2 tbz2 xz txz zst lz lz4 lzma 7z iso cpio warc wacz eln jar whl',
    proprietary: { 'zip tar.gz': 'rar zipx sit sitx ace arj cab dmg' },
  },
  data: {
    open: 'json jsonl ndjson jsonld xml xsd xsl xslt dtd yaml yml toml ini cfg cff rdf ttl nt nq n3 trig owl obo cbor bson msgpack graphml gexf gv mtx npy npz rds rda rdata h5 hdf hdf4 hdf5 he5 nc nc4 cdf zarr onnx safetensors xpt md5 sha256',
    proprietary: { 'h5 csv': 'mat tdms pxp ibw', qdpx: 'nvp nvpx atlproj mx20 mx22' },
  },
  database: {
    open: 'sql sqlite sqlite3 duckdb odb dbf siard',
    proprietary: { 'sqlite csv': 'mdb accdb fmp12 fp7 mdf nsf' },
  },
  geospatial: {
    open: 'geojson topojson gpkg gml kml kmz gpx shp shx prj cpg geotiff asc grib grib2 grb bufr las laz e57 osm pbf mbtiles fgb qgs qgz wkt segy sgy mseed sac',
    proprietary: { gpkg: 'gdb', geotiff: 'ecw sid', qgz: 'mxd aprx lyr' },
  },
  model: {
    open: 'obj mtl stl ply gltf glb dae x3d wrl 3mf step stp iges igs ifc dxf usd usdz blend fcstd scad vtk vtu vtp msh cgns',
    proprietary: {
      'step dxf': 'dwg dgn sldprt sldasm ipt iam catpart f3d 3dm',
      'gltf obj': 'fbx 3ds max mb c4d skp',
      ifc: 'rvt pln',
    },
  },
  scientific: {
    open: 'fits fit fts asdf vot root hepmc lhe nxs cif mmcif pdb mol mol2 sdf smi cml xyz jdx gro xtc trr dcd mrc mzml mzxml mzid mztab mgf nmrml fasta fa fna faa fastq fq sam bam bai cram vcf bcf bed gff gff3 gtf gb gbk embl bigwig bw nwk newick nex phy sbml cellml biom h5ad loom fcs dcm nii gii nrrd mha mnc edf bdf nwb snirf qdpx',
    proprietary: {
      mzml: 'wiff',
      'cml mol': 'cdx',
      jdx: 'spc spa',
      'fastq fasta': 'ab1',
      gb: 'dna',
      nwb: 'abf smr plx',
    },
  },
  code: {
    open: 'py ipynb r rmd qmd jl m c h cc cpp cxx hpp cu f f90 f95 java kt scala go rs js mjs ts css sh bat ps1 pl rb php lua hs ml lisp cs swift do sas sps stan cwl wdl nf smk cmake mk patch diff wasm',
    proprietary: { m: 'mlx mlapp', ipynb: 'nb mw xmcd', '': 'slx vi exe dll msi' },
  },
} satisfies Record<string, FormatGroup>;

export type FileKind = keyof typeof FORMAT_TABLE;
