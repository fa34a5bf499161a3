// deno-fmt-ignore-file
/** The names of each group's commands. `deno task reference` writes this file. */
export const COMMAND_INDEX: Readonly<Record<string, string>> = {
  "The shell": `
    ! ? ?devel ?lib % apropos aproposdevel aproposlib clear db_glob delay echo expand get_more_default
    help helpdevel helplib man hist history journal output_hook q quit redo set_more_default stuff_str
    undo`,
  "Making solids": `
    3ptarb arb copyeval cpi in inside make mirror rcc-blend rcc-cap rcc-tgc rcc-tor rfarb rpp-arch
    rpp-cap sph-part tor-rcc track voxelize`,
  "Combinations": `
    arced build_region c comb copymat g get_comb i push put_comb putmat r rm xpush`,
  "Copying, renaming and deleting": `
    cp hide kill killall killrefs killtree make_name mv mvall prefix unhide`,
  "Moving and repeating": `
    clone ocenter orotate otranslate`,
  "Reworking trees": `
    edit npush pull red`,
  "Joints, chains and constraints": `
    cc constraint joint joint2 tracker`,
  "Points, heights and labels": `
    annotate dsp make_pnts pnts`,
  "Springs, tyres and patterns": `
    coil pattern_cyl pattern_rect pattern_sph tire`,
  "Meshes and boundary solids": `
    bev bot bot_condense bot_decimate bot_dump bot_exterior bot_face_fuse bot_face_sort bot_flip
    bot_fuse bot_merge bot_smooth bot_split bot_sync bot_vertex_fuse brep decompose facetize
    facetize_all_regions fracture heal nmg nmg_collapse nmg_fix_normals nmg_simplify shells`,
  "Objects as Tcl lists, and search": `
    adjust db exists form get get_type put search tab`,
  "Listing names": `
    dbfind find dbfindtree ls t lt match summary tops tree`,
  "Describing and measuring": `
    analyze bb cat gqa idents l listeval make_bb pathlist paths regions showmats solids`,
  "Checking and comparing": `
    gdiff graph lint stat`,
  "Region codes and colours": `
    color edcodes edcolor edcomb get_regions item lc prcolor rcodes reair regdef reid relos remat rmap
    wcodes whatid whichair whichid`,
  "Materials and attributes": `
    attr comb_color edmater mater material rmater shader which_shader wmater`,
  "Files, title and units": `
    bo dbbinary closedb dbconcat dbupgrade dbversion dump dup garbage_collect keep opendb sync title
    tol units`,
  "Drawing and viewing": `
    adc ae autoview B center draw e E ev e_id eac erase d erase_all dall eye_pt get_autoview
    grid2model_lu grid2view_lu knob lod lookat mged_update model2grid_lu model2view m2v_point
    model2view_lu orientation qvrot refresh setview shaded_mode size viewsize status sv svb view
    view_ring view2grid_lu view2model v2m_point view2model_lu view2model_vec viewdir viewget viewset
    vrot who x solid_report Z zoom`,
  "Editing": `
    accept aip arot edgedir eqn extrude facedef get_edit_solid get_sed get_sed_menus
    get_solid_keypoint ill keypoint M matpick mirface mrot oed oed_reset oill p permute press
    put_edit_solid put_sed qorot reject reset_edit_solid sed_reset rot rotobj orot sca scale oscale
    sed sed_apply oed_apply select sill ted top bottom left right front rear reset save restore zoomin
    zoomout sedit srot sxy sscale ox oy oxy oxscale oyscale ozscale o_rotate o_scale tra translate`,
  "Displays and command windows": `
    attach cmd_win collaborate dm fix get_dm_list gui gui_destroy mged_wait mmenu_get mmenu_set rate
    release rset share tie vars winset`,
  "Plots, rays and animation": `
    area check labelface labelvert loadview nirt query_ray overlay plot pl png postscript preview
    rmats prj_add ps qray rrt rt rtedge art rt_gettrees rtabort rtarea rtcheck rtweight savekey
    saveview screengrab solids_on_ray vdraw vnirt vquery_ray`,
  "Vectors and matrices": `
    ae2dir bu_get_value_by_keyword bu_units_conversion dir2ae dist_pt_plane dist_pt_pt magnitude
    vmagnitude magsq vmagsq mat_ae mat_ae_vec mat_angles mat_arb_rot mat_deltas mat_deltas_get
    mat_deltas_vec mat_fromto mat_idn mat_inv mat_mul mat_scale_about_pnt mat_scale_about_pt mat_trn
    mat_vec_ortho mat_xform_about_pnt mat_xform_about_pt mat4x3pnt mat4x3vec vadd vadd3 vadd4 vadd2
    vadd2scale vapproxequal vblend2 vcomb2 vcomb3 vcross vdot veldiv velmul vequal vjoin1 vjoin2 vmax
    vmin vnear_zero near_zero vreverse vscale vsub vsub3 vsub4 vsub2 vsub2scale vunitize`,
  "Environment and debugging": `
    debug debugbu debugdir debuglib debugnmg env get_dbip dbip process regdebug`,
  "Display managers": `
    destroy dm_open pack`,
  "CMT audio": `
    ASSERT auFile auPlay auRecord buffer bufferCapture CMApp_ArgsAndSwitchList CMApp_CkNum CMApp_Debug
    CMApp_GetsClean CMApp_IfError CMApp_IsCMProccess CMApp_ListSet CMApp_SetDebug CMApp_SwitchList lts`,
  "Panels (GemTcl)": `
    gemtcl_enter gemtcl_file gemtcl_get gemtcl_get_last_command_log gemtcl_load gemtcl_page
    gemtcl_rows gemtcl_script gemtcl_serve gemtcl_set gemtcl_view gemtcl_widget_hide
    gemtcl_widget_insensitive gemtcl_widget_sensitive gemtcl_widget_show gemtcl_xmlrpc_client
    gemtcl_xmlrpc_server head shift xnm`,
  "Tcl3D": `
    bind event FTGLBitmapFont FTGLPixmapFont FTGLOutlineFont FTGLPolygonFont FTGLExtrdFont
    FTGLTextureFont glAttachShader glColorPointer glCompileShader glCreateProgram glCreateShader
    glDeleteProgram glDeleteShader glDisableClientState glDrawArrays glDrawElements
    glEnableClientState glLinkProgram glMultiDrawElements glNormalPointer glUseProgram glVertexPointer
    image tcl3dAddEvents tcl3dAfterIdle tcl3dAutoscroll::destroyed tcl3dAutoscroll::map
    tcl3dCanvas2File tcl3dCanvas2Img tcl3dCharToNum tcl3dClipboard2File tcl3dClipboard2Img
    tcl3dCreateTmpDir tcl3dDecToDMS tcl3dDegToRad tcl3dDemoUtilHeightmapFromPhoto
    tcl3dDesktop2Clipboard tcl3dDMSToDec tcl3dFindColorName tcl3dFTGLGetBBox tcl3dFTGLGetVersion
    tcl3dGenExtName tcl3dGeocentricToGeodetic tcl3dGeodeticToGeocentric tcl3dGeoToLocalOrient
    tcl3dGetColorNames tcl3dGetDirList tcl3dGetExtFile tcl3dGetLibraryInfo tcl3dGetPackageInfo
    tcl3dGetTmpDir tcl3dGl2psCreateFile tcl3dGl2psCreatePdf tcl3dGl2psGetVersion tcl3dHaveAqua
    tcl3dHaveFTGL tcl3dHaveGl2ps tcl3dHaveOsg tcl3dHavePackage tcl3dHaveSDL tcl3dHaveTkgl
    tcl3dImg2Clipboard tcl3dLocalToGeoOrient tcl3dMatPrint tcl3dName2Hex tcl3dName2Hexa tcl3dName2rgb
    tcl3dName2rgba tcl3dName2rgbaf tcl3dName2rgbf tcl3dNumToChar tcl3dOglBuildProgram
    tcl3dOglCompileProgram tcl3dOglDestroyProgram tcl3dOglFindFunc tcl3dOglGetBooleanState
    tcl3dOglGetDoubleState tcl3dOglGetEnumVersion tcl3dOglGetError tcl3dOglGetExtensionList
    tcl3dOglGetExtensions tcl3dOglGetExtSuffixes tcl3dOglGetFloatState tcl3dOglGetFormatList
    tcl3dOglGetFuncDeprecated tcl3dOglGetFuncList tcl3dOglGetFuncSignature tcl3dOglGetFuncVersion
    tcl3dOglGetGlewVersion tcl3dOglGetInfoLogARB tcl3dOglGetInfoString tcl3dOglGetIntegerState
    tcl3dOglGetMaxTextureSize tcl3dOglGetMaxTextureUnits tcl3dOglGetProfile tcl3dOglGetProgramInfoLog
    tcl3dOglGetProgramState tcl3dOglGetShaderInfoLog tcl3dOglGetShaderSource tcl3dOglGetShaderState
    tcl3dOglGetUrl tcl3dOglGetVersion tcl3dOglGetVersionEnums tcl3dOglGetVersionFuncs
    tcl3dOglGetVersionList tcl3dOglGetVersionNumber tcl3dOglGetVersions tcl3dOglGetViewport
    tcl3dOglHaveExtension tcl3dOglHaveFunc tcl3dOglHaveVersion tcl3dOglIsFuncWrapped
    tcl3dOglIsStateVar tcl3dOglLinkProgram tcl3dOglReadShaderFile tcl3dOglSetDebugMode tcl3dOglSetMode
    tcl3dOglSetNormalMode tcl3dOglSetSafeMode tcl3dOglShaderSource tcl3dOsgAddTrackballBindings
    tcl3dOsgBBoxPrint tcl3dOsgBSpherePrint tcl3dOsgGetBitmap tcl3dOsgGetInfoString
    tcl3dOsgGetTraversalModeName tcl3dOsgGetVersion tcl3dOsgGetVisitorTypeName tcl3dOsgKeysym
    tcl3dOsgMatPrint tcl3dOsgObjectArrayPrint tcl3dOsgScalarArrayPrint tcl3dOsgSendButtonPress
    tcl3dOsgSendButtonRelease tcl3dOsgSendKeyPress tcl3dOsgSendKeyRelease tcl3dOsgSendMouseMotion
    tcl3dOsgSendWindowResize tcl3dOsgVecArrayPrint tcl3dOsgVecPrint tcl3dPhotoFromVector tcl3dRadToDeg
    tcl3dReadImg tcl3dRgb2Name tcl3dRgba2Name tcl3dRgbaf2Name tcl3dRgbf2Name tcl3dSDLGetButtonName
    tcl3dSDLGetEventName tcl3dSDLGetFocusName tcl3dSDLGetHatName tcl3dSDLGetInfoString
    tcl3dSDLGetVersion tcl3dSetFullScreenMode tcl3dSetWindowMode tcl3dShowIndicator tcl3dTbAnimate
    tcl3dTbInit tcl3dTbMatrix tcl3dTbMotion tcl3dTbReshape tcl3dTbStartMotion tcl3dTbStopMotion
    tcl3dVec3Print tcl3dVector tcl3dVectorFromArgs tcl3dVectorFromByteArray tcl3dVectorFromLinspace
    tcl3dVectorFromList tcl3dVectorFromPhoto tcl3dVectorFromString tcl3dVectorInd tcl3dVectorPrint
    tcl3dVectorToByteArray tcl3dVectorToList tcl3dVectorToString tcl3dWidget2File tcl3dWidget2Img
    tcl3dWindow2Clipboard tcl3dWindow2File tcl3dWindow2Img tcl3dWinIsTop tcl3dWinRaise`,
  "Tcl3D widgets": `
    tcl3dAutoscroll::autoscroll tcl3dAutoscroll::unautoscroll tcl3dAutoscroll::unwrap
    tcl3dAutoscroll::widgetCommand tcl3dAutoscroll::wrap tcl3dConsoleCreate tcl3dCreateScrolledCanvas
    tcl3dCreateScrolledFrame tcl3dCreateScrolledListbox tcl3dCreateScrolledTable
    tcl3dCreateScrolledTablelist tcl3dCreateScrolledText tcl3dCreateScrolledWidget
    tcl3dLogoDestroyPoSoft tcl3dLogoDestroyTcl tcl3dLogoShowPoSoft tcl3dLogoShowTcl
    tcl3dSetScrolledTitle tcl3dShowPackageInfo tcl3dToolhelpAddBinding tcl3dToolhelpHide
    tcl3dToolhelpInit tcl3dToolhelpShow`,
};
