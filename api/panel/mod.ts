/** Control panels in the browser, in the manner of GemTcl, with their xnm files and XML-RPC remote control. */
export type { PanelEmitter } from "./emitter.ts";
export { Panel, type PanelEvents } from "./panel.ts";
export {
  PanelBoard,
  type PanelBoardEvents,
  type PanelLogEntry,
  type PanelRunner,
  type PanelRunOptions,
  type PanelTips,
} from "./panel_board.ts";
export {
  callXmlRpc,
  type PanelServer,
  type PanelServerOptions,
  servePanels,
  serveXmlRpc,
  type XmlRpcMethods,
  type XmlRpcServer,
  type XmlRpcServerOptions,
  type XmlRpcValue,
} from "./services.ts";
export type {
  CanvasItem,
  PanelButton,
  Widget,
  WidgetBranch,
  WidgetControl,
  WidgetPlace,
  WidgetSignal,
} from "./widget.ts";
export { formatXnm, parseXnm, xnmAt, type XnmTable, type XnmValue } from "./xnm.ts";
