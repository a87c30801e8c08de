/** Ends the command with a message for the user, and no stack trace. */
export class Failure extends Error {}

/** A command line that cannot be followed. */
export class UsageFailure extends Failure {}
