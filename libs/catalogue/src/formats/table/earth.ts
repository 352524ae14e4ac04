import type { FormatGroup } from './format-group.js';

export const GIS: FormatGroup = {
  open: `
    geojson geojsonl geojsons topojson gpkg gml citygml cityjson kml kmz gpx tcx nmea shp shx prj cpg qpj
    qix sbn sbx geotiff gtiff cog tfw tifw jgw jpgw pgw pngw gfw j2w wld ovr rrd asc bil bip bsq envi flt
    hgt dem dt0 dt1 dt2 grd gri sgrd sdat rdc kea ntf nitf mif e00 las laz lax copc e57 osm o5m pbf mbtiles
    pmtiles mvt fgb geoparquet qgs qgz qml qlr sld wkt wkb ewkt gmt cpt dim safe`,
  proprietary: {
    gpkg: 'gdb gdbtable gdbtablx gdbindexes',
    geotiff: 'ecw sid',
    qgz: 'mxd aprx lyr lyrx mpkx lpk lpkx ppkx',
  },
};

export const CLIMATE: FormatGroup = {
  open: `
    grib grib1 grib2 grb grb1 grb2 gb2 bufr bfr ctl pp na ict icartt epw tmy met wth odv ncl nml namelist
    arl rwl crn fh lpd`,
  proprietary: {},
};

export const GEOPHYSICS: FormatGroup = {
  open: `
    segy sgy segd seg2 sg2 su rsf mseed miniseed ms seed dataless sac gse gse2 resp quakeml stationxml ndk
    edi dlis lis gxf gfc rnx crx obs nav sp3 clk snx ionex xtf dzt rd3 dt grdecl`,
  proprietary: {},
};
