import type { FormatGroup } from './format-group.js';

export const ARCHIVES: FormatGroup = {
  open: `
    zip tar gz gzip tgz bgz bz bz2 tbz tbz2 xz txz zst zstd tzst lz lz4 lzma lzo br z 7z iso cpio ar xar ace
    warc wacz arc eln bag bagit jar war ear whl egg gem conda crate nupkg deb rpm apk appimage sif simg sqsh
    squashfs ova ovf qcow2 vdi vmdk bundle par2 torrent`,
  proprietary: {
    'zip tar.gz': 'rar zipx sit sitx arj cab dmg alz',
  },
};

/** Names such as `.dat` and `.bin` say nothing of the format, and mostly hold plain text or plain numbers. */
export const DATA: FormatGroup = {
  open: `
    dat data bin raw ascii in inp input output res results list lst idx index ind meta info par param params
    prm json json5 jsonc jsonl ndjson jsonld hjson bson ubj cbor msgpack xml xsd xsl xslt dtd rng rnc sch
    rss atom opml plist yaml yml toml ini cfg conf config cf cnf jmh mars sia spf tdm mpk bif properties env
    cff rdf rdfs ttl nt nq n3 trig trix hdt owl owx ofn omn obo skos shacl shex rq sparql sssom marc marcxml
    mets mods ead graphml gexf gv dot net paj edges edgelist nodes adjlist xgmml cys cx cx2 gephi g6 s6 mtx
    mm npy npz pkl pickle pck p joblib dill rds rda rdata qs qs2 jld jld2 h5 hdf hdf4 hdf5 h4 he2 he4 he5 nc
    nc3 nc4 netcdf cdl ncml cdf zarr zarray zattrs zgroup bp xpt pcap pcapng har mcap xes pnml bpmn`,
  proprietary: {
    'h5 csv': 'mat tdms pxp ibw dxd d7d wdq',
  },
};

export const CHECKSUMS: FormatGroup = {
  open: `
    md5 md5sum md5sums sha sha1 sha1sum sha224 sha256 sha256sum sha256sums sha384 sha512 sha512sum sha3 b2
    b3 blake2 blake3 xxh crc crc32 sfv cksum checksum checksums sum hash sig sign minisig sigstore gpg pgp
    pem crt cer der p7s tsr manifest spdx`,
  proprietary: {},
};

export const MACHINE_LEARNING: FormatGroup = {
  open: `
    pt pth pt2 ckpt safetensors onnx ort gguf ggml pb pbtxt tflite keras tfrecord tfrecords mlmodel nemo
    pdparams flax weights model vocab bpe spm tiktoken vec emb w2v ftz faiss cbm xgb pmml skops libsvm svm
    names labels lance lmdb wandb`,
  proprietary: {},
};

export const SOCIAL_SCIENCE: FormatGroup = {
  open: `
    qdpx qdc qde rqda ddi sdmx px jasp omv gdt gdtb gretl dct smcl lss lsa lsq qsf psyexp psydat osexp nlogo
    nlogox nlogo3d gaml gal gwt`,
  proprietary: {
    qdpx: `
      nvp nvpx atlproj atlproj9 atlproj22 atlproj23 hpr7 mx12 mx18 mx20 mx22 mx24 mqda`,
    csv: 'edat edat2 edat3 amw gph ster',
  },
};

export const DATABASES: FormatGroup = {
  open: `
    sql ddl sqlite sqlite3 db db3 s3db duckdb odb dbf dbase dbt siard dump pgdump cypher cql mdf`,
  proprietary: {
    'sqlite csv': 'mdb accdb accde fmp12 fp5 fp7 nsf wdb',
  },
};
