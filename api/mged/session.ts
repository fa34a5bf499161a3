export type {
  CommandGroup as MgedGroup,
  Session as MgedSession,
  SessionCommand as MgedCommand,
} from "../host/session.ts";
