import type { FormatGroup } from './format-group.js';

export const IMAGES: FormatGroup = {
  open: `
    png apng mng jpg jpeg jpe jif jfi jfif jp2 jpx jpf jpm jpgm j2k j2c jph jls jxl jxr jbig2 jb2 mpo tif
    tiff btf tf2 tf8 tfx ptif gif svg svgz webp avif avifs flif qoi bmp dib ico icns tga pcx ief exr pfm pbm
    pgm ppm pnm pam xbm xpm ras rgb sgi ktx ktx2 dds icc icm xmp xcf kra ora odg fodg sxd std cgm eps epsf
    fig dia dng drawio excalidraw ptm rti psp`,
  proprietary: {
    'tiff png': 'psd psb pspimage pict pct afphoto',
    'svg pdf': 'ai cdr wmf emf vsd vsdx sketch afdesign graffle',
    'dng tiff': 'cr2 cr3 crw nef nrw arw sr2 srw raf rw2 pef x3f 3fr iiq',
    'jpg png': 'heic heif',
  },
};

export const MICROSCOPY: FormatGroup = {
  open: `
    ome ids n5 klb ims mrcs st ali rec mdoc tlt rawtlt xf star eer emd hspy zspy msa emsa rpl ang ctf h5oina
    h5ebsd gwy gsf sur x3p roi ijm qpdata qpproj ilp cppipe cpproj ptu am`,
  proprietary: {
    'ome.tiff': `
      czi lsm lif xlef nd2 oib oif oir vsi zvi svs ndpi ndpis mrxs isyntax qptiff dm3 dm4 emi lei txm txrm
      vgl`,
  },
};

export const AUDIO: FormatGroup = {
  open: `
    wav wave bwf rf64 w64 flac ogg oga opus spx mp1 mp2 mp3 mpa m1a m2a m4a m4b aac aif aiff aifc au snd caf
    sph pcm mka weba mid midi wv ape dss dts cda cue m3u m3u8 sofa aup aup3 sf2 sfz musicxml mxl mei mscz
    mscx ly abc krn jams`,
  proprietary: {
    'flac wav': 'wma ra ram m4p aax ac3 ds2 logicx',
    musicxml: 'sib mus musx',
  },
};

export const VIDEO: FormatGroup = {
  open: `
    mp4 m4v mkv mk3d mks webm ogv ogm ogx mpg mpeg mpe mpv m1v m2v m2ts mts vob 3gp 3g2 mj2 mjp2 mjpg mjpeg
    mxf avi dv y4m yuv dpx h264 h265 hevc ivf asf`,
  proprietary: {
    'mp4 mkv': `
      wmv mov qt flv f4v swf rm rmvb r3d braw prproj aep camrec camproj cine gvi`,
  },
};
